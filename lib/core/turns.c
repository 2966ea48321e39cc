/* What the processes of a team do in turn. */
#include "core/error.h"
#include "core/team.h"

#include <string.h>

swe_status swi_ordered_sum_begin(swe_team *team, void *sum, size_t bytes) {
    TRY(swi_team_reduce(team, SWE_OK));
    swi_team_exchange(team, NOBODY, NULL, rank_beyond(team, -1), sum, bytes);
    return SWE_OK;
}

swe_status swi_ordered_sum_end(swe_team *team, void *sum, size_t bytes) {
    const int32_t next = rank_beyond(team, 1);
    swi_team_exchange(team, next, sum, NOBODY, NULL, bytes);
    if (next != NOBODY) memset(sum, 0, bytes);
    swi_team_merge(team, sum, bytes / sizeof(uint64_t));
    return swi_team_end_phase(team);
}

swe_status swi_team_count(swe_team *team, uint64_t *count) {
    uint64_t sum = 0;
    TRY(swi_ordered_sum_begin(team, &sum, sizeof sum));
    *count += sum;
    return swi_ordered_sum_end(team, count, sizeof *count);
}

/* An empty parcel ends a turn. Each waits until it is asked for, so that none pile up. */
static void send_parcel(swe_team *team) {
    struct parcel *post = team->post;
    char asked = 0;
    swi_team_exchange(team, NOBODY, NULL, 0, &asked, sizeof asked);
    swi_team_exchange(team, 0, &post->count, NOBODY, NULL, sizeof post->count);
    swi_team_exchange(team, 0, post->bytes, NOBODY, NULL, post->count);
    post->count = 0;
}

static bool fetch_parcel(swe_team *team, int32_t from) {
    struct parcel *post = team->post;
    swi_team_exchange(team, from, "", NOBODY, NULL, 1);
    swi_team_exchange(team, NOBODY, NULL, from, &post->count, sizeof post->count);
    swi_team_exchange(team, NOBODY, NULL, from, post->bytes, post->count);
    return post->count > 0 && !team->is_broken;
}

static void pack(void *context, const void *bytes, size_t count) {
    swe_team *team = context;
    struct parcel *post = team->post;
    for (size_t done = 0; done < count;) {
        const size_t piece = count - done < PARCEL ? count - done : PARCEL;
        if (piece > PARCEL - post->count) send_parcel(team);
        memcpy(post->bytes + post->count, (const char *)bytes + done, piece);
        post->count += piece;
        done += piece;
    }
}

swe_status swi_team_funnel(swe_team *team, turns order, pourer pour, const void *source,
                           byte_sink sink) {
    TRY(swi_team_reduce(team, SWE_OK));
    if (rank_in(team) > 0) {
        team->post->count = 0;
        pour(source, (byte_sink){pack, team});
        if (team->post->count > 0) send_parcel(team);
        send_parcel(team);
        return swi_team_end_phase(team);
    }
    for (int32_t turn = 0; turn < size_of_team(team); turn++) {
        const int32_t rank = order == FIRST_RANK_FIRST ? turn : size_of_team(team) - 1 - turn;
        if (rank == 0) pour(source, sink);
        while (rank > 0 && fetch_parcel(team, rank))
            sink.put(sink.context, team->post->bytes, team->post->count);
    }
    return swi_team_end_phase(team);
}
