/* A team's hooks, by MPI. */
#include <swe/mpi.h>

#include <stdbool.h>
#include <stdlib.h>

/* MPI counts in an int. */
enum { LONGEST_MESSAGE = 1 << 27, TAG = 0 };

static int piece_of(size_t left) { return left < LONGEST_MESSAGE ? (int)left : LONGEST_MESSAGE; }

static void exchange(void *data, swe_exchange *messages) {
    const bool sends = messages->to >= 0, receives = messages->from >= 0;
    int error = MPI_SUCCESS;
    for (size_t done = 0; done < messages->count && error == MPI_SUCCESS; done += LONGEST_MESSAGE) {
        const int count = piece_of(messages->count - done);
        error = MPI_Sendrecv(
            sends ? (const char *)messages->sent + done : NULL, sends ? count : 0, MPI_BYTE,
            sends ? messages->to : MPI_PROC_NULL, TAG,
            receives ? (char *)messages->received + done : NULL, receives ? count : 0, MPI_BYTE,
            receives ? messages->from : MPI_PROC_NULL, TAG, *(MPI_Comm *)data, MPI_STATUS_IGNORE);
    }
    messages->status = error == MPI_SUCCESS ? SWE_OK : SWE_HOST_FAILED;
}

/* Some releases of MPI compare unsigned words as signed ones. So they are shifted to be such. */
static void flip_signs(const swe_reduction *reduction) {
    for (size_t k = 0; k < reduction->count; k++) reduction->words[k] ^= UINT64_C(1) << 63;
}

static void reduce(void *data, swe_reduction *reduction) {
    int error = MPI_SUCCESS;
    flip_signs(reduction);
    for (size_t done = 0; done < reduction->count && error == MPI_SUCCESS; done += LONGEST_MESSAGE)
        error =
            MPI_Allreduce(MPI_IN_PLACE, reduction->words + done, piece_of(reduction->count - done),
                          MPI_INT64_T, MPI_MAX, *(MPI_Comm *)data);
    flip_signs(reduction);
    reduction->status = error == MPI_SUCCESS ? SWE_OK : SWE_HOST_FAILED;
}

static void release(void *data) {
    (void)MPI_Comm_free(data);
    free(data);
}

static bool count_ranks(MPI_Comm communicator, swe_team_hooks *hooks) {
    MPI_Comm machine = MPI_COMM_NULL;
    return MPI_Comm_rank(communicator, &hooks->rank) == MPI_SUCCESS &&
           MPI_Comm_size(communicator, &hooks->ranks) == MPI_SUCCESS &&
           MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine) ==
               MPI_SUCCESS &&
           MPI_Comm_size(machine, &hooks->ranks_on_machine) == MPI_SUCCESS &&
           MPI_Comm_free(&machine) == MPI_SUCCESS;
}

static swe_status fail(swe_status status, const char *message) {
    return swe_team_agree(NULL, status, message);
}

swe_status swe_team_create_mpi(MPI_Comm communicator, swe_team **team) {
    swe_team_hooks hooks = {
        .size = sizeof hooks, .exchange = exchange, .reduce = reduce, .release = release};
    int has_started = 0;
    if (!team) return fail(SWE_INVALID, "swe_team_create_mpi: 'team' is null");
    if (MPI_Initialized(&has_started) != MPI_SUCCESS || !has_started ||
        communicator == MPI_COMM_NULL)
        return fail(SWE_INVALID, "a team needs MPI to have been started, and a communicator");
    MPI_Comm own = MPI_COMM_NULL;
    if (!count_ranks(communicator, &hooks) || MPI_Comm_dup(communicator, &own) != MPI_SUCCESS)
        return fail(SWE_HOST_FAILED, "MPI could not copy the communicator");

    MPI_Comm *kept = malloc(sizeof(MPI_Comm));
    swe_team *made = NULL;
    if (kept) *kept = own;
    int all_made = kept && swe_team_create(&hooks, kept, &made) == SWE_OK;
    if (MPI_Allreduce(MPI_IN_PLACE, &all_made, 1, MPI_INT, MPI_MIN, own) == MPI_SUCCESS &&
        all_made) {
        *team = made;
        return SWE_OK;
    }
    if (made) {
        swe_team_release(made);
    } else {
        (void)MPI_Comm_free(&own);
        free(kept);
    }
    return fail(SWE_NO_MEMORY, "a process has too little memory to join the team");
}
