/* The share of the processors that Linux's control groups allow, as in a container. */
#ifndef SWI_CORE_CGROUP_H
#define SWI_CORE_CGROUP_H

/* In cores: the least quota of this process's group and of those above it, under version 1 or 2.
 * Infinite if there is none. `root` comes before each path that is read, and is "" but in tests. */
double swi_cpu_quota(const char *root);

#endif
