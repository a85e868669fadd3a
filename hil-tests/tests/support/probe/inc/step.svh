`include "one.svh"
`define STEP `ONE
