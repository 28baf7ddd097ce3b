/* Preloaded into an MPI program, it prints how often rank 0 sent to a neighbour and joined a collective. */
#include <mpi.h>
#include <stdio.h>

static long messages, collectives;

#define COUNT(counter, name, parameters, arguments)                                                                                        \
  int MPI_##name parameters                                                                                                                \
  {                                                                                                                                        \
    counter++;                                                                                                                             \
    return PMPI_##name arguments;                                                                                                          \
  }

/* clang-format off */
COUNT(messages, Send, (const void *data, int n, MPI_Datatype type, int to, int tag, MPI_Comm comm), (data, n, type, to, tag, comm))
COUNT(messages, Isend, (const void *data, int n, MPI_Datatype type, int to, int tag, MPI_Comm comm, MPI_Request *request),
      (data, n, type, to, tag, comm, request))
COUNT(messages, Sendrecv, (const void *data, int n, MPI_Datatype type, int to, int tag, void *in, int m, MPI_Datatype in_type, int from,
                           int in_tag, MPI_Comm comm, MPI_Status *status),
      (data, n, type, to, tag, in, m, in_type, from, in_tag, comm, status))
COUNT(collectives, Allreduce, (const void *data, void *in, int n, MPI_Datatype type, MPI_Op op, MPI_Comm comm), (data, in, n, type, op, comm))
COUNT(collectives, Exscan, (const void *data, void *in, int n, MPI_Datatype type, MPI_Op op, MPI_Comm comm), (data, in, n, type, op, comm))
COUNT(collectives, Allgather, (const void *data, int n, MPI_Datatype type, void *in, int m, MPI_Datatype in_type, MPI_Comm comm),
      (data, n, type, in, m, in_type, comm))
COUNT(collectives, Allgatherv, (const void *data, int n, MPI_Datatype type, void *in, const int counts[], const int offsets[],
                                MPI_Datatype in_type, MPI_Comm comm),
      (data, n, type, in, counts, offsets, in_type, comm))
COUNT(collectives, Bcast, (void *data, int n, MPI_Datatype type, int root, MPI_Comm comm), (data, n, type, root, comm))
/* clang-format on */

int MPI_Finalize(void)
{
  int rank;

  PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank == 0) printf("messages %ld collectives %ld\n", messages, collectives);
  return PMPI_Finalize();
}
