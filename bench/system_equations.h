// The equations of the peers' systems.
#ifndef BENCH_SYSTEM_EQUATIONS_H
#define BENCH_SYSTEM_EQUATIONS_H

#include "peer_systems.h"

extern const system_equations swirl, channel, elastica, disc, vortex, condensate, nagumo, mathieu,
    ground_state, fin, duffing, sandwich, pulses, sirs;

#endif
