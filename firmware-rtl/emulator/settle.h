#pragma once

#include "Vlonghand_top.h"

#if LONGHAND_DIRECT_EVAL
void Vlonghand_top___024root___eval(Vlonghand_top___024root* root);
#endif

// Evaluates the design after its inputs have changed. Verilator's public eval() also takes locks
// for threads that this bench does not have, so once that has initialised the model we go round it.
inline void settle(Vlonghand_top& top) {
#if LONGHAND_DIRECT_EVAL && !VM_TRACE
  Vlonghand_top___024root___eval(top.rootp);
#else
  top.eval();
#endif
}
