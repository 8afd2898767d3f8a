/* measure REPORT COMMAND...: runs COMMAND, then writes its wall seconds and peak KiB to REPORT.
   A child's peak memory starts at its parent's, so the parent has to be this small. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + t.tv_nsec * 1e-9;
}

static int fail(const char *what) {
  perror(what);
  return 1;
}

int main(int argc, char **argv) {
  if (argc < 3) {
    fputs("usage: measure REPORT COMMAND...\n", stderr);
    return 2;
  }
  double start = now();
  pid_t child = fork();
  if (child < 0) return fail("fork");
  if (child == 0) {
    execvp(argv[2], argv + 2);
    _exit(fail(argv[2]));
  }
  int status;
  struct rusage usage;
  if (wait4(child, &status, 0, &usage) < 0) return fail("wait4");
  double seconds = now() - start;

  FILE *report = fopen(argv[1], "w");
  if (!report) return fail(argv[1]);
  fprintf(report, "%.9f %ld\n", seconds, usage.ru_maxrss);
  if (fclose(report)) return fail(argv[1]);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
