#include "engines/cmb/lne.h"

void lne_note(struct worker *worker, flag_t flag, uint32_t lp, tick_t time)
{
    bool *is_listed = &worker->cmb->network.lps[lp].is_listed;
    worker->cmb->least_next_event[lp] = time;
    if (time != TICK_NEVER && !*is_listed) {
        *is_listed = LIST_PUSH(&worker->lne_list, flag);
        worker->blocks.ran_out |= !*is_listed;
    }
}

/* The earliest LPs gather at the front. After the barrier other threads already run LPs again,
 * so their times could not be read then. */
tick_t lne_scan(struct worker *worker)
{
    const struct cmb *cmb = worker->cmb;
    flag_t *list = worker->lne_list.items;
    tick_t least = TICK_NEVER;
    size_t kept = 0;
    size_t earliest = 0;
    for (size_t i = 0; i < worker->lne_list.count; i++) {
        flag_t flag = list[i];
        uint32_t lp = lp_of_flag(&cmb->network, flag);
        tick_t time = cmb->least_next_event[lp];
        if (time == TICK_NEVER) {
            cmb->network.lps[lp].is_listed = false;
            continue;
        }
        if (time < least) {
            least = time;
            earliest = 0;
        }
        list[kept] = flag;
        if (time == least) {
            list[kept] = list[earliest];
            list[earliest++] = flag;
        }
        kept++;
    }
    worker->lne_list.count = kept;
    worker->lne_earliest = earliest;
    return least;
}

void lne_activate_earliest(struct worker *worker)
{
    for (size_t i = 0; i < worker->lne_earliest; i++)
        activate_lp(worker, worker->lne_list.items[i]);
}
