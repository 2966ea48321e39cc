/* Times what a step of a shared raster says over MPI, and prints it as a line of JSON. */
#include <mpi.h>

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { FIELDS = 3, HALO_ROWS = 3, COLUMNS = 32000, HALO = HALO_ROWS * COLUMNS, REPEATS = 500 };

static double time_meeting(void) {
    int64_t words[2] = {0};
    const double start = MPI_Wtime();
    for (int k = 0; k < 100 * REPEATS; k++)
        MPI_Allreduce(MPI_IN_PLACE, words, 2, MPI_INT64_T, MPI_MAX, MPI_COMM_WORLD);
    return (MPI_Wtime() - start) / (100 * REPEATS);
}

/* The ranks stand in a ring, so that each has two neighbours as in the middle of a large team. */
static double time_halo(double *rows, int rank, int ranks) {
    const double start = MPI_Wtime();
    for (int k = 0; k < 2 * FIELDS * REPEATS; k++) {
        const int way = k % 2 ? 1 : ranks - 1;
        double *sent = rows + (size_t)(k % (2 * FIELDS)) * 2 * HALO;
        MPI_Sendrecv(sent, HALO, MPI_DOUBLE, (rank + way) % ranks, 0, sent + HALO, HALO, MPI_DOUBLE,
                     (rank + ranks - way) % ranks, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    }
    return (MPI_Wtime() - start) / REPEATS;
}

int main(int argc, char **argv) {
    int rank = 0, ranks = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    const size_t count = (size_t)4 * FIELDS * HALO;
    double *rows = malloc(count * sizeof *rows);
    if (!rows) return MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    for (size_t k = 0; k < count; k++) rows[k] = (double)k;
    const double meeting = time_meeting(), halo = time_halo(rows, rank, ranks);
    if (rank == 0)
        printf("{\"columns\": %d, \"bytes\": %zu, \"halo\": %g, \"meeting\": %g}\n", COLUMNS,
               count / 2 * sizeof *rows, halo, meeting);
    free(rows);
    MPI_Finalize();
    return EXIT_SUCCESS;
}
