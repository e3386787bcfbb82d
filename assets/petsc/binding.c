// MPI and PETSc for one rank, through N-API. native-workers/parallel/ranks.ts describes each function.
#include <node_api.h>
#include <petscksp.h>
#include <unistd.h>

#define BLOCK 4
#define MOST_ARGUMENTS 8

typedef struct {
  void *data;
  size_t length;
  napi_typedarray_type type;
} Array;

static Mat matrix;
static KSP krylov;
static Vec right, solution;
/** The coarse correction of the solve under way: a JavaScript function, and the array that it changes in place. */
static struct {
  napi_env env;
  napi_value function;
  double *vector;
} coarse;

#define READ_ARGUMENTS               \
  size_t count = MOST_ARGUMENTS;     \
  napi_value given[MOST_ARGUMENTS];  \
  napi_get_cb_info(env, info, &count, given, NULL, NULL)

#define CHECK(call)                                              \
  do {                                                           \
    PetscErrorCode code = (call);                                \
    if (code) {                                                  \
      const char *text = NULL;                                   \
      PetscErrorMessage(code, &text, NULL);                      \
      napi_throw_error(env, NULL, text ? text : "PETSc failed"); \
      return NULL;                                               \
    }                                                            \
  } while (0)

static Array array_of(napi_env env, napi_value value) {
  Array array = {0};
  napi_get_typedarray_info(env, value, &array.type, &array.length, &array.data, NULL, NULL);
  return array;
}

static double number_of(napi_env env, napi_value value) {
  double number = 0;
  napi_get_value_double(env, value, &number);
  return number;
}

static double real_at(Array array, size_t i) {
  return array.type == napi_float32_array ? ((float *)array.data)[i] : ((double *)array.data)[i];
}

static napi_value list_of(napi_env env, size_t count, const double *numbers) {
  napi_value list, item;
  napi_create_array(env, &list);
  for (size_t i = 0; i < count; i++) {
    napi_create_double(env, numbers[i], &item);
    napi_set_element(env, list, i, item);
  }
  return list;
}

static napi_value start(napi_env env, napi_callback_info info) {
  _Static_assert(sizeof(PetscScalar) == sizeof(double), "PETSc must be built for real numbers in double precision");
  int rank, size;
  CHECK(PetscOptionsSetValue(NULL, "-no_signal_handler", NULL));
  CHECK(PetscInitializeNoArguments());
  MPI_Comm_rank(PETSC_COMM_WORLD, &rank);
  MPI_Comm_size(PETSC_COMM_WORLD, &size);
  return list_of(env, 2, (double[]){rank, size});
}

static napi_value finish(napi_env env, napi_callback_info info) {
  KSPDestroy(&krylov);
  MatDestroy(&matrix);
  PetscFinalize();
  _exit(0);
}

static napi_value sum(napi_env env, napi_callback_info info) {
  READ_ARGUMENTS;
  Array values = array_of(env, given[0]);
  MPI_Datatype type = values.type == napi_float32_array ? MPI_FLOAT : MPI_DOUBLE;
  CHECK(MPI_Allreduce(MPI_IN_PLACE, values.data, values.length, type, MPI_SUM, PETSC_COMM_WORLD));
  return NULL;
}

static napi_value gather(napi_env env, napi_callback_info info) {
  READ_ARGUMENTS;
  Array values = array_of(env, given[0]), starts = array_of(env, given[1]);
  int *start = starts.data, counts[starts.length];
  for (size_t rank = 0; rank + 1 < starts.length; rank++) counts[rank] = start[rank + 1] - start[rank];
  CHECK(MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DOUBLE, values.data, counts, start, MPI_DOUBLE, PETSC_COMM_WORLD));
  return NULL;
}

static PetscErrorCode copy_vector(Vec vector, double *values, PetscBool into_vector) {
  PetscInt length;
  PetscCall(VecGetLocalSize(vector, &length));
  if (into_vector) {
    PetscScalar *entries;
    PetscCall(VecGetArray(vector, &entries));
    PetscCall(PetscArraycpy(entries, values, length));
    return VecRestoreArray(vector, &entries);
  }
  const PetscScalar *entries;
  PetscCall(VecGetArrayRead(vector, &entries));
  PetscCall(PetscArraycpy(values, entries, length));
  return VecRestoreArrayRead(vector, &entries);
}

static PetscErrorCode correct_coarsely(PC shell, Vec residual, Vec correction) {
  napi_value nothing;
  napi_get_undefined(coarse.env, &nothing);
  PetscCall(copy_vector(residual, coarse.vector, PETSC_FALSE));
  if (napi_call_function(coarse.env, nothing, coarse.function, 0, NULL, NULL) != napi_ok) return PETSC_ERR_USER;
  return copy_vector(correction, coarse.vector, PETSC_TRUE);
}

/** Restricted additive Schwarz with ILU, and then the coarse correction of what that leaves. */
static PetscErrorCode choose_preconditioner(PetscInt overlap, PetscInt fill, PetscBool has_coarse) {
  PC whole, schwarz, shell;
  char level[16];
  PetscCall(KSPGetPC(krylov, &whole));
  PetscCall(PCSetType(whole, PCCOMPOSITE));
  PetscCall(PCCompositeSetType(whole, PC_COMPOSITE_MULTIPLICATIVE));
  PetscCall(PCCompositeAddPCType(whole, PCASM));
  PetscCall(PCCompositeGetPC(whole, 0, &schwarz));
  PetscCall(PCASMSetOverlap(schwarz, overlap));
  PetscCall(PetscSNPrintf(level, sizeof level, "%d", (int)fill));
  PetscCall(PetscOptionsSetValue(NULL, "-sub_0_sub_pc_factor_levels", level));
  if (!has_coarse) return 0;
  PetscCall(PCCompositeAddPCType(whole, PCSHELL));
  PetscCall(PCCompositeGetPC(whole, 1, &shell));
  return PCShellSetApply(shell, correct_coarsely);
}

static napi_value create(napi_env env, napi_callback_info info) {
  READ_ARGUMENTS;
  Array own = array_of(env, given[0]), others = array_of(env, given[1]);
  PetscInt rows = own.length, *counts;
  CHECK(KSPDestroy(&krylov));
  CHECK(MatDestroy(&matrix));
  CHECK(PetscMalloc1(2 * rows, &counts));
  for (PetscInt row = 0; row < rows; row++) {
    counts[row] = ((int *)own.data)[row];
    counts[rows + row] = ((int *)others.data)[row];
  }
  CHECK(MatCreateBAIJ(PETSC_COMM_WORLD, BLOCK, BLOCK * rows, BLOCK * rows, PETSC_DETERMINE, PETSC_DETERMINE, 0, counts, 0,
                      counts + rows, &matrix));
  CHECK(PetscFree(counts));
  CHECK(MatSetOption(matrix, MAT_ROW_ORIENTED, PETSC_FALSE));
  CHECK(MatSetOption(matrix, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
  CHECK(MatCreateVecs(matrix, &solution, &right));
  CHECK(KSPCreate(PETSC_COMM_WORLD, &krylov));
  CHECK(KSPSetOperators(krylov, matrix, matrix));
  CHECK(KSPSetType(krylov, KSPFGMRES));
  CHECK(KSPGMRESSetRestart(krylov, number_of(env, given[2])));
  CHECK(KSPGMRESSetCGSRefinementType(krylov, KSP_GMRES_CGS_REFINE_IFNEEDED));
  CHECK(KSPSetResidualHistory(krylov, NULL, 1, PETSC_TRUE));
  CHECK(choose_preconditioner(number_of(env, given[3]), number_of(env, given[4]), number_of(env, given[5]) != 0));
  CHECK(KSPSetFromOptions(krylov));
  return NULL;
}

static napi_value set_values(napi_env env, napi_callback_info info) {
  READ_ARGUMENTS;
  Array rows = array_of(env, given[0]), values = array_of(env, given[4]), weights = array_of(env, given[5]);
  const int *number = array_of(env, given[1]).data, *start = array_of(env, given[2]).data;
  const int *columns = array_of(env, given[3]).data;
  PetscScalar block[BLOCK * BLOCK];
  for (size_t place = 0; place < rows.length; place++) {
    const size_t row = ((int *)rows.data)[place];
    for (size_t entry = start[row]; entry < (size_t)start[row + 1]; entry++) {
      const PetscInt i = number[row], j = number[columns[entry]];
      for (size_t n = 0; n < BLOCK * BLOCK; n++)
        block[n] = real_at(weights, BLOCK * row + n % BLOCK) * real_at(values, BLOCK * BLOCK * entry + n);
      CHECK(MatSetValuesBlocked(matrix, 1, &i, 1, &j, block, INSERT_VALUES));
    }
  }
  CHECK(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  CHECK(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  return NULL;
}

static napi_value solve(napi_env env, napi_callback_info info) {
  READ_ARGUMENTS;
  KSPConvergedReason reason;
  PetscInt iterations, recorded;
  PetscReal last;
  const PetscReal *first;
  coarse.env = env;
  coarse.vector = array_of(env, given[0]).data;
  coarse.function = given[4];
  CHECK(copy_vector(right, coarse.vector, PETSC_TRUE));
  CHECK(KSPSetTolerances(krylov, 0, number_of(env, given[1]), PETSC_MAX_REAL, number_of(env, given[2])));
  CHECK(KSPSetReusePreconditioner(krylov, number_of(env, given[3]) == 0));
  CHECK(KSPSolve(krylov, right, solution));
  CHECK(copy_vector(solution, coarse.vector, PETSC_FALSE));
  CHECK(KSPGetConvergedReason(krylov, &reason));
  CHECK(KSPGetIterationNumber(krylov, &iterations));
  CHECK(KSPGetResidualNorm(krylov, &last));
  CHECK(KSPGetResidualHistory(krylov, &first, &recorded));
  const int outcome = reason > 0 ? 0 : reason == KSP_DIVERGED_ITS ? 1 : reason == KSP_DIVERGED_NANORINF ? 3 : 2;
  return list_of(env, 4, (double[]){outcome, iterations, recorded ? first[0] : last, last});
}

NAPI_MODULE_INIT() {
  const napi_property_descriptor functions[] = {
      {"start", NULL, start},   {"finish", NULL, finish},        {"sum", NULL, sum},     {"gather", NULL, gather},
      {"create", NULL, create}, {"setValues", NULL, set_values}, {"solve", NULL, solve},
  };
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
  return exports;
}
