/* Joins reaches at named nodes. */
#include "core/error.h"
#include "core/memory.h"
#include "core/name_table.h"
#include "mesh/channel.h"

typedef struct {
    const char *node;
    size_t reach;
    int end;
} named_end;

typedef struct {
    const swe_mesh *const *reaches;
    const char *const *names, *const *nodes[ENDS];
    size_t count;
} plan;

static swe_status check_reach(const plan *p, size_t k, name_table *earlier) {
    const char *name = p->names[k];
    if (!name || !name[0]) return FAIL(SWE_INVALID, "reach %zu has no name", k + 1);
    if (swi_name_table_has(earlier, name))
        return FAIL(SWE_INVALID, "two reaches are called '%s'", name);
    TRY(swi_name_table_add(earlier, name));
    const channel *c = p->reaches[k] ? swi_as_channel(p->reaches[k]) : NULL;
    if (!c || c->reach_count != 1)
        return FAIL(SWE_INVALID, "the mesh of reach '%s' is null, or is not a single reach", name);
    for (int end = UPSTREAM; end < ENDS; end++)
        if (!p->nodes[end][k] || !p->nodes[end][k][0])
            return FAIL(SWE_INVALID, "reach '%s' has no '%s' node", name,
                        end == UPSTREAM ? "from" : "to");
    return SWE_OK;
}

static swe_status copy_reaches(channel *c, const plan *p) {
    for (size_t k = 0, first = 0; k < p->count; k++) {
        const swe_mesh *from = p->reaches[k];
        APPEND(c->mesh.sources, swe_mesh_hold(from));
        c->has_varied_roughness |= swi_as_channel(from)->has_varied_roughness;
        c->reaches[k] = (reach){own_array(&c->mesh.owned, swi_duplicate_text(p->names[k])), first,
                                from->cell_count};
        for (size_t cell = 0; cell < from->cell_count; cell++, first++) {
            c->mesh.bed[first] = from->bed[cell];
            c->cells[first] = swi_as_channel(from)->cells[cell];
            c->cells[first].reach = k;
        }
    }
    return SWE_OK;
}

static int by_node(const void *a, const void *b) {
    const named_end *first = a, *second = b;
    int order = strcmp(first->node, second->node);
    if (order != 0) return order;
    return first->reach != second->reach ? (first->reach > second->reach ? 1 : -1)
                                         : first->end - second->end;
}

static void add_junction(channel *c, const named_end *ends, junction j, size_t *groups) {
    c->junctions[c->junction_count++] = j;
    for (size_t k = j.first; k < j.first + j.count; k++) {
        const reach *r = &c->reaches[ends[k].reach];
        c->joined[k] =
            (cell_end){r->first + (ends[k].end == UPSTREAM ? 0 : r->count - 1), ends[k].end};
        join_sets(groups, ends[j.first].reach, ends[k].reach);
    }
}

static swe_status check_connected(const plan *p, size_t *groups) {
    /* The odd one out is the first reach outside the largest group, as found by a majority vote. */
    size_t main_group = 0;
    for (size_t k = 0, lead = 0; k < p->count; k++) {
        if (lead == 0) main_group = root_of_set(groups, k);
        lead = root_of_set(groups, k) == main_group ? lead + 1 : lead - 1;
    }
    for (size_t k = 0; k < p->count; k++)
        if (root_of_set(groups, k) != main_group)
            return FAIL(SWE_INVALID,
                        "reach '%s', from '%s' to '%s', is not connected to reach '%s'; check the "
                        "nodes' names",
                        p->names[k], p->nodes[UPSTREAM][k], p->nodes[DOWNSTREAM][k],
                        p->names[main_group]);
    return SWE_OK;
}

static swe_status join_ends(channel *c, const plan *p) {
    const size_t count = ENDS * p->count;
    SCRATCH(named_end, ends, count);
    SCRATCH(size_t, groups, p->count);
    OWN_ITEMS(&c->mesh.owned, c->junctions, p->count);
    OWN_ITEMS(&c->mesh.owned, c->joined, count);
    TRY(c->mesh.owned.status);
    name_table *names = &c->mesh.own_boundary_names;
    for (size_t k = 0; k < p->count; k++) groups[k] = k;
    for (size_t k = 0; k < count; k++)
        ends[k] = (named_end){p->nodes[k % ENDS][k / ENDS], k / ENDS, (int)(k % ENDS)};
    qsort(ends, count, sizeof *ends, by_node);

    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && strcmp(ends[end].node, ends[first].node) == 0) end++;
        if (end - first > 1) {
            add_junction(c, ends, (junction){first, end - first}, groups);
            continue;
        }
        TRY(swi_name_table_add(names, ends[first].node));
        swi_channel_add_boundary(c, &c->reaches[ends[first].reach], ends[first].end);
    }
    static const char *const none[] = {NULL};
    c->mesh.boundary_names = names->count ? (const char *const *)names->names : none;
    return check_connected(p, groups);
}

swe_status swe_mesh_create_network(const swe_mesh *const *reaches, const char *const *names,
                                   const char *const *from, const char *const *to, size_t count,
                                   swe_mesh **mesh) {
    REQUIRE(reaches);
    REQUIRE(names);
    REQUIRE(from);
    REQUIRE(to);
    REQUIRE(mesh);
    if (count == 0) return FAIL(SWE_INVALID, "a network needs one or more reaches");
    const plan p = {reaches, names, {from, to}, count};
    SCOPED_BY(swi_name_table_free) name_table earlier = {0};
    for (size_t k = 0; k < count; k++) TRY(check_reach(&p, k, &earlier));
    size_t cells = 0;
    for (size_t k = 0; k < count; k++) cells += reaches[k]->cell_count;
    channel *c = NULL;
    TRY(swi_channel_allocate(cells, count, &c));
    swe_status status = copy_reaches(c, &p);
    if (status == SWE_OK) status = join_ends(c, &p);
    return swi_channel_finish(c, status, mesh);
}
