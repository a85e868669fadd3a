`define ONE 8'd1
