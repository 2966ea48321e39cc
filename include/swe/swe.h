/** @file
 *  All of libswe. */
#ifndef SWE_SWE_H
#define SWE_SWE_H

#include <swe/base.h>
#include <swe/case.h>
#include <swe/channel.h>
#include <swe/exact.h>
#include <swe/flux.h>
#include <swe/format.h>
#include <swe/gis.h>
#include <swe/integrator.h>
#include <swe/io.h>
#include <swe/limiter.h>
#include <swe/mesh.h>
#include <swe/plugin.h>
#include <swe/polygons.h>
#include <swe/reconstruction.h>
#include <swe/refinement.h>
#include <swe/scheme.h>
#include <swe/snapshot.h>
#include <swe/solver.h>
#include <swe/source.h>
#include <swe/state.h>
#include <swe/stepper.h>
#include <swe/structure.h>
#include <swe/subgrid.h>
#include <swe/team.h>

#endif
