// Times CHOLMOD, with its default settings, on a matrix with the pattern of a building frame.
// Usage: cholmod <columns along x> <columns along y> <storeys>. Prints one line of JSON.
#include <suitesparse/cholmod.h>
#include <sys/resource.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>

constexpr int freedoms = 6;

// The lower triangle. Each node is tied to the next along x, along y and upwards, and the diagonal dominates.
static cholmod_sparse* frameMatrix(int nx, int ny, int storeys, cholmod_common* common) {
  const int size = freedoms * nx * ny * storeys;
  cholmod_sparse* matrix =
      cholmod_allocate_sparse(size, size, 4 * freedoms * size, true, true, -1, CHOLMOD_REAL, common);
  if (!matrix) std::exit(EXIT_FAILURE);
  int* starts = static_cast<int*>(matrix->p);
  int* rows = static_cast<int*>(matrix->i);
  double* values = static_cast<double*>(matrix->x);
  int count = 0;
  for (int column = 0; column < size; column++) {
    const int node = column / freedoms;
    const auto couple = [&](int other) {
      for (int row = freedoms * other; row < freedoms * (other + 1); row++) {
        if (row < column) continue;
        rows[count] = row;
        values[count++] = row == column ? 7.0 * freedoms : -1.0;
      }
    };
    starts[column] = count;
    couple(node);
    if (node % nx + 1 < nx) couple(node + 1);
    if (node / nx % ny + 1 < ny) couple(node + nx);
    if (node / (nx * ny) + 1 < storeys) couple(node + nx * ny);
  }
  starts[size] = count;
  return matrix;
}

int main(int argc, char** argv) {
  if (argc != 4) return EXIT_FAILURE;
  cholmod_common common;
  cholmod_start(&common);
  cholmod_sparse* matrix = frameMatrix(std::atoi(argv[1]), std::atoi(argv[2]), std::atoi(argv[3]), &common);
  cholmod_dense* loads = cholmod_ones(matrix->nrow, 1, CHOLMOD_REAL, &common);

  using Clock = std::chrono::steady_clock;
  const Clock::time_point began = Clock::now();
  cholmod_factor* factor = cholmod_analyze(matrix, &common);
  const bool solved = factor && cholmod_factorize(matrix, factor, &common) && common.status == CHOLMOD_OK &&
                      cholmod_solve(CHOLMOD_A, factor, loads, &common);
  const std::chrono::duration<double> elapsed = Clock::now() - began;
  if (!solved) return EXIT_FAILURE;

  rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  std::printf("{\"seconds\": %.4f, \"unknowns\": %zu, \"flops\": %.0f, \"megabytes\": %.0f}\n", elapsed.count(),
              matrix->nrow, common.fl, usage.ru_maxrss * 1024 / 1e6);
}
