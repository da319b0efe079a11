/* Large arrays cost less to fill and to index in huge pages: far fewer faults and TLB misses. */
#ifndef CMBSIM_BASE_HUGE_PAGES_H
#define CMBSIM_BASE_HUGE_PAGES_H

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

#define HUGE_PAGE_BYTES ((size_t)2 << 20)

/* Only advice, which the system may not take. It covers whole pages, even those shared with other
 * data, because a mapping that is advised in part can no longer be grown in place. */
static inline void prefer_huge_pages(void *start, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    if (bytes >= HUGE_PAGE_BYTES) {
        size_t into_page = (uintptr_t)start % (size_t)sysconf(_SC_PAGESIZE);
        madvise((char *)start - into_page, bytes + into_page, MADV_HUGEPAGE);
    }
#else
    (void)start;
    (void)bytes;
#endif
}

#endif
