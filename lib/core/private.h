// Marks the few internals that libblues-formula calls. Each is listed under BLUES_PRIVATE in
// blues.map, and may change in any release.
#ifndef BL_CORE_PRIVATE_H
#define BL_CORE_PRIVATE_H

#if defined(__GNUC__)
#define BL_SHARED __attribute__((visibility("default")))
#else
#define BL_SHARED
#endif

#endif
