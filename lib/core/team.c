#include "core/team.h"

#include "core/cpu.h"
#include "core/error.h"
#include "core/memory.h"

#include <stdio.h>
#include <string.h>

swe_status swe_team_create(const swe_team_hooks *hooks, void *data, swe_team **team) {
    REQUIRE(hooks);
    REQUIRE(team);
    swe_team_hooks known = {0};
    memcpy(&known, hooks, hooks->size < sizeof known ? hooks->size : sizeof known);
    if (!known.exchange || !known.reduce)
        return FAIL(SWE_INVALID, "a team's hooks need their size, 'exchange' and 'reduce'");
    if (known.rank < 0 || known.rank >= known.ranks || known.ranks >= 1 << 30)
        return FAIL(SWE_INVALID, "a team of %d has no rank %d", known.ranks, known.rank);
    swe_team *made = swi_allocate(1, sizeof *made);
    if (!made) return SWE_NO_MEMORY;
    atomic_init(&made->holders, 1);
    made->hooks = known;
    made->data = data;
    *team = made;
    return SWE_OK;
}

swe_team *swi_team_hold(swe_team *team) {
    if (team) atomic_fetch_add(&team->holders, 1);
    return team;
}

void swe_team_release(swe_team *team) {
    if (!team || atomic_fetch_sub(&team->holders, 1) > 1) return;
    if (team->hooks.release) team->hooks.release(team->data);
    free(team);
}

void swi_team_merge(swe_team *team, void *values, size_t count) {
    if (!team || team->is_broken || count == 0) return;
    swe_reduction reduction = {sizeof reduction, SWE_UNFINISHED, count, values};
    team->hooks.reduce(team->data, &reduction);
    team->is_broken = reduction.status != SWE_OK;
}

void swi_team_exchange(swe_team *team, int32_t to, const void *sent, int32_t from, void *received,
                       size_t bytes) {
    if (!team || team->is_broken || bytes == 0 || (to == NOBODY && from == NOBODY)) return;
    swe_exchange messages = {sizeof messages, SWE_UNFINISHED, to, from, bytes, sent, received};
    team->hooks.exchange(team->data, &messages);
    team->is_broken = messages.status != SWE_OK;
}

swe_status swi_team_end_phase(const swe_team *team) {
    if (!team || !team->is_broken) return SWE_OK;
    return FAIL(SWE_HOST_FAILED, "a hook of the team failed, so rank %d has lost the others",
                rank_in(team));
}

static void spread_message(swe_team *team, bool is_mine) {
    uint64_t text[MESSAGE_CAPACITY / sizeof(uint64_t)] = {0};
    if (is_mine) (void)snprintf((char *)text, sizeof text, "%s", swe_error_message());
    swi_team_merge(team, text, COUNT_OF(text));
    swi_set_message("%.*s", MESSAGE_CAPACITY - 1, (const char *)text);
}

/* A process that has returned to its host cannot try again with the others, so its failure comes
 * first. Then comes any other, and last a wish to try again. Among equals, the lowest rank's does.
 */
enum { TO_RETRY, WITHIN_CALL, FROM_HOST, PRIORITY_SHIFT = 62 };

static swe_status all_reduce(swe_team *team, uint64_t priority, swe_status status,
                             double *greatest) {
    const uint64_t precedence = (uint64_t)(size_of_team(team) - rank_in(team));
    const uint64_t claim = priority << PRIORITY_SHIFT | precedence << 32 | (uint32_t)status;
    uint64_t words[2] = {status == SWE_OK ? 0 : claim};
    memcpy(&words[1], greatest, sizeof *greatest); /* such doubles sort as their bits do */
    swi_team_merge(team, words, COUNT_OF(words));
    memcpy(greatest, &words[1], sizeof *greatest);
    if (words[0]) spread_message(team, words[0] == claim);
    TRY(swi_team_end_phase(team));
    status = (swe_status)(uint32_t)words[0];
    team->all_know = words[0] >> PRIORITY_SHIFT != TO_RETRY;
    team->brought = words[0] >> PRIORITY_SHIFT == FROM_HOST ? status : SWE_OK;
    if (team->brought != SWE_OK)
        (void)snprintf(team->message, sizeof team->message, "%s", swe_error_message());
    return status;
}

swe_status swi_team_reduce_max(swe_team *team, swe_status status, double *greatest) {
    return team ? all_reduce(team, status == SWE_RETRY ? TO_RETRY : WITHIN_CALL, status, greatest)
                : status;
}

swe_status swi_team_reduce(swe_team *team, swe_status status) {
    return swi_team_reduce_max(team, status, &(double){0});
}

swe_status swe_team_agree(swe_team *team, swe_status status, const char *message) {
    if (status != SWE_OK && message) swi_set_message("%s", message);
    if (!team) return status;
    if (status == SWE_RETRY) status = SWE_UNSTABLE;
    if (status == SWE_OK || !team->all_know)
        status = all_reduce(team, FROM_HOST, status, &(double){0});
    else if (team->brought != SWE_OK) status = FAIL(team->brought, "%s", team->message);
    team->all_know = false;
    return status;
}

swe_status swi_team_share_cores(swe_team *team) {
    const size_t ranks = (size_t)size_of_team(team);
    const cpu_limits limits = swi_cpu_limits();
    SCRATCH(uint64_t, places, ranks);
    places[rank_in(team)] = limits.place;
    TRY(swi_team_reduce(team, SWE_OK));
    swi_team_merge(team, places, ranks);
    size_t on_same_cores = 0;
    for (size_t rank = 0; rank < ranks; rank++) on_same_cores += places[rank] == limits.place;
    const int32_t on_machine = team->hooks.ranks_on_machine;
    team->cores = swi_core_share(limits, on_machine > 0 ? (size_t)on_machine : 1, on_same_cores);
    return swi_team_end_phase(team);
}

size_t swi_core_count(const swe_team *team) {
    return team ? team->cores : swi_core_share(swi_cpu_limits(), 1, 1);
}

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

/* An empty parcel ends a rank's turn. Rank zero asks for each, so that none pile up in buffers. */
static void send_parcel(swe_team *team) {
    char asked = 0;
    swi_team_exchange(team, NOBODY, NULL, 0, &asked, sizeof asked);
    swi_team_exchange(team, 0, &team->packed, NOBODY, NULL, sizeof team->packed);
    swi_team_exchange(team, 0, team->parcel, NOBODY, NULL, team->packed);
    team->packed = 0;
}

static bool fetch_parcel(swe_team *team, int32_t from) {
    swi_team_exchange(team, from, "", NOBODY, NULL, 1);
    swi_team_exchange(team, NOBODY, NULL, from, &team->packed, sizeof team->packed);
    swi_team_exchange(team, NOBODY, NULL, from, team->parcel, team->packed);
    return team->packed > 0 && !team->is_broken;
}

static void pack(void *context, const void *bytes, size_t count) {
    swe_team *team = context;
    for (size_t done = 0; done < count;) {
        const size_t piece = count - done < PARCEL ? count - done : PARCEL;
        if (piece > PARCEL - team->packed) send_parcel(team);
        memcpy(team->parcel + team->packed, (const char *)bytes + done, piece);
        team->packed += piece;
        done += piece;
    }
}

swe_status swi_team_funnel(swe_team *team, turns order, byte_source produce, const void *source,
                           byte_sink sink) {
    TRY(swi_team_reduce(team, SWE_OK));
    if (rank_in(team) > 0) {
        team->packed = 0;
        produce(source, (byte_sink){pack, team});
        if (team->packed > 0) send_parcel(team);
        send_parcel(team);
        return swi_team_end_phase(team);
    }
    for (int32_t turn = 0; turn < size_of_team(team); turn++) {
        const int32_t rank = order == FIRST_RANK_FIRST ? turn : size_of_team(team) - 1 - turn;
        if (rank == 0) produce(source, sink);
        while (rank > 0 && fetch_parcel(team, rank))
            sink.put(sink.context, team->parcel, team->packed);
    }
    return swi_team_end_phase(team);
}
