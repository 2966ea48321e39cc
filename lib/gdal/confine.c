/* Seccomp filters: see seccomp(2). They hold a library to what its caller meant, and are no defence
 * against hostile machine code. */
#include "confine.h"

#include "core/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#define LOAD(offset) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offset)
#define LOAD_CALL LOAD(offsetof(struct seccomp_data, nr))
#define LOAD_ARGUMENT(index)                                                                       \
    LOAD(offsetof(struct seccomp_data, args[index]) +                                              \
         (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 4 : 0))
#define UNLESS(test, value, skipped) BPF_JUMP(BPF_JMP | (test) | BPF_K, value, 0, skipped)
#define REFUSAL BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EACCES)
#define CONSENT BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)

#define DENY(call) LOAD_CALL, UNLESS(BPF_JEQ, call, 1), REFUSAL
#define DENY_IF(call, index, test, value)                                                          \
    LOAD_CALL, UNLESS(BPF_JEQ, call, 3), LOAD_ARGUMENT(index), UNLESS(test, value, 1), REFUSAL

static const struct sock_filter keep_local[] = {
    DENY(SYS_socket),
#ifdef SYS_socketcall
    DENY(SYS_socketcall),
#endif
    DENY(SYS_execve),
    DENY(SYS_execveat),
#ifndef __SANITIZE_ADDRESS__ /* whose reports must be seen */
    DENY_IF(SYS_write, 0, BPF_JEQ, STDERR_FILENO),
    DENY_IF(SYS_writev, 0, BPF_JEQ, STDERR_FILENO),
#endif
    CONSENT,
};

/* GDAL then does as it would on a disk that is read-only. */
static const struct sock_filter only_read[] = {
    DENY_IF(SYS_openat, 2, BPF_JSET, O_WRONLY | O_RDWR | O_CREAT),
    DENY(SYS_mkdirat),
    DENY(SYS_unlinkat),
#ifdef SYS_open /* the newer processors have only the calls above */
    DENY_IF(SYS_open, 1, BPF_JSET, O_WRONLY | O_RDWR | O_CREAT),
    DENY(SYS_creat),
    DENY(SYS_mkdir),
    DENY(SYS_unlink),
#endif
    CONSENT,
};

static bool install(const struct sock_filter *filter, size_t length) {
    const struct sock_fprog program = {(unsigned short)length, (struct sock_filter *)filter};
    return prctl(PR_SET_SECCOMP, (unsigned long)SECCOMP_MODE_FILTER, &program) == 0;
}

int swi_gdal_confine(bool may_write_files) {
    const bool is_done = prctl(PR_SET_NO_NEW_PRIVS, 1UL, 0UL, 0UL, 0UL) == 0 &&
                         install(keep_local, COUNT_OF(keep_local)) &&
                         (may_write_files || install(only_read, COUNT_OF(only_read)));
    return is_done ? 0 : errno;
}
