#include <signal.h>
#include <stddef.h>
#include <sys/time.h>

static void do_nothing(int number) {
  (void)number;
}

// Without SA_RESTART, each signal interrupts whatever call is waiting.
void start_timer(void) {
  sigaction(SIGALRM, &(struct sigaction){.sa_handler = do_nothing}, NULL);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 200}, {0, 200}}, NULL);
}
