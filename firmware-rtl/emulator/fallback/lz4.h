#pragma once

// Stands in for LZ4's header on a system that has only the library, as nearly every Linux does.
// These are the two functions that Verilator's FST writer calls. Both are in LZ4's stable ABI.

extern "C" {
int LZ4_compressBound(int size);
int LZ4_compress_default(const char* source, char* destination, int size, int capacity);
}
