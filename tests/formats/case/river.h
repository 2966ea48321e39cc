/* The files on which the tests of channels build. */
#ifndef TESTS_FORMATS_CASE_RIVER_H
#define TESTS_FORMATS_CASE_RIVER_H

#include "support/files.h"

#include <stdio.h>

/* Each is 100 m long, in four cells. */
#define CANAL "[mesh]\nchannel = canal.csv\ncells = 4\n"
#define SURVEYED "[mesh]\nsections = sections.csv\ncells = 4\n"

/* Two reaches of two cells, in ten lines. */
#define NETWORK                                                                                    \
    "[reach Upper]\nchannel = canal.csv\ncells = 2\nfrom = source\nto = Bend\n"                    \
    "[reach Lower]\nchannel = canal.csv\ncells = 2\nfrom = bend\nto = mouth\n"

/* The canal is flat and 2 m wide. The surveyed channel is 10 m wide and 1 m deep, with Manning
 * 0.02, and has a floodplain of 20 m with 0.04. Its end walls are artificial. */
static inline swe_status build_river(const char *sections, swe_stepper **stepper) {
    write_text("canal.csv", "x,bed,width\n0,0,2\n100,0,2\n");
    write_text("sections.csv",
               "Zone,Chainage (km),Station,Elevation,Manning (s/m^(1/3)),Mark\n"
               "Channel,0,0,9,0.02,Artificial\n,0,0,0,,BM 12\n,0,10,0,,\n"
               "Floodplain,0,10,1,0.04,\n,0,30,1,,artificial\n,0,30,9,,\n"
               "channel,0.1,0,9,,artificial\n,0.1,0,0,0.02,\n,0.1,10,0,,\n"
               "floodplain,0.1,10,1,0.04,\n,0.1,30,1,,artificial\n,0.1,30,9,,artificial\n");
    char text[2048];
    (void)snprintf(text, sizeof text, "%s\n[run]\nend = 60\n", sections);
    swe_case *settings = NULL;
    swe_status status = swe_case_read(write_text("case.ini", text), &settings);
    if (status == SWE_OK) status = swe_case_build(settings, stepper);
    swe_case_release(settings);
    return status;
}

#endif
