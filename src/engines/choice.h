/* Decides what the user left open. */
#ifndef CMBSIM_ENGINES_CHOICE_H
#define CMBSIM_ENGINES_CHOICE_H

#include "engines/engine.h"

/* Leaves a real engine and a thread count in the simulation's options. */
void choose_engine(struct simulation *simulation);

#endif
