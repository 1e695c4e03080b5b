// Representations that share a coordinate system are joined into parts, and parts are linked by placements.
#include "formats/step/assembly.h"

#include "base/sets.h"
#include "formats/geometry/moving.h"
#include "formats/step/labels.h"

#include <string.h>

// Nested instances multiply, so a small file could ask for more than any memory holds.
enum { MAX_INSTANCES = 1000000 };
// Two placements of one part are the same within this share of their size.
static const double SAME_PLACEMENT = 1e-9;

// A shape representation, or a product definition.
typedef struct node {
    cb_step_entity *entity;
    cb_step_units units;
    bool aspect; // it describes a feature of its product, and may repeat items of the real shape
    // The rest is kept in the lowest node of each part.
    cb_ints representations, links;
    cb_step_entity *definition;
    const char *name;
    bool is_child, searched;
    double size;             // the number of parts and items that placing it comes to
    cb_step_instances items; // unplaced
} node;

typedef struct link {
    int parent, child; // nodes
    cb_affine map;     // from the child's coordinates and unit to the parent's
    cb_step_entity *entity;
} link;

typedef struct assembly {
    cb_step_file *file;
    cb_faces *result;
    bool names_files; // it refers to other files
    CB_LIST(node) nodes;
    CB_LIST(link) links;
    int *node_of;   // for each entity, plus one
    int *listed_in; // for each entity, the last part that has it as an item, plus one
    cb_sets parts;
    cb_step_instances instances;
    double placed;
} assembly;

// -1 if the value refers to no such node.
static int find_node(const assembly *all, cb_step_value reference, cb_step_type type) {
    const cb_step_entity *entity = cb_step_find(all->file, reference, type);
    return entity ? all->node_of[cb_step_index(all->file, entity)] - 1 : -1;
}

static node *part_of(const assembly *all, int index) {
    return &all->nodes.items[cb_sets_find(all->parts, index)];
}

static double length_unit(const assembly *all, int index) {
    double unit = all->nodes.items[index].units.length;
    return unit > 0 ? unit : CB_STEP_DEFAULT_UNIT;
}

static void for_each(assembly *all, cb_step_type type,
                     void (*visit)(assembly *, cb_step_entity *, const cb_step_value *)) {
    cb_step_file *file = all->file;
    bool *wanted = CB_NEW(file->scratch, bool, file->kinds.count);
    for (int i = 0; i < file->kinds.count; i++) wanted[i] = cb_step_derives(file->kinds.items[i].type, type);
    for (int i = 0; i < file->entities.count; i++) {
        cb_step_entity *entity = &file->entities.items[i];
        if (!wanted[entity->kind]) continue;
        visit(all, entity, cb_step_enter(file, entity));
        cb_step_leave(file);
    }
}

static void add_node(assembly *all, cb_step_entity *entity, const cb_step_value *at) {
    (void)at;
    node added = {.entity = entity};
    if (entity->type == STEP_SHAPE_REPRESENTATION) added.units = cb_step_units_of(all->file, entity);
    CB_PUSH(all->file->scratch, all->nodes, added);
    all->node_of[cb_step_index(all->file, entity)] = all->nodes.count;
}

// One attribute of the entity referred to; unset if that is not of the type.
static cb_step_value follow(const assembly *all, cb_step_value reference, cb_step_type type, int attribute) {
    cb_step_entity *entity = cb_step_find(all->file, reference, type);
    return entity ? cb_step_attributes(all->file, entity)[attribute] : (cb_step_value){0};
}

// A shape belongs to a product, to an aspect of one, or to an occurrence, whose mapped item then lies in the parent.
static void join_to_product(assembly *all, cb_step_entity *entity, const cb_step_value *at) {
    (void)entity;
    int shape = find_node(all, at[1], STEP_SHAPE_REPRESENTATION);
    // What is no representation is left alone, but a reference to nothing means that a shape is lost.
    cb_step_get(all->file, at[1], STEP_UNKNOWN);
    if (shape < 0) return;
    cb_step_value owner = follow(all, at[0], STEP_PROPERTY_DEFINITION, 2);
    if (cb_step_find(all->file, owner, STEP_SHAPE_ASPECT)) {
        owner = follow(all, follow(all, owner, STEP_SHAPE_ASPECT, 2), STEP_PROPERTY_DEFINITION, 2);
        all->nodes.items[shape].aspect = true;
    } else if (cb_step_find(all->file, owner, STEP_PRODUCT_DEFINITION_RELATIONSHIP)) {
        owner = follow(all, owner, STEP_PRODUCT_DEFINITION_RELATIONSHIP, 3);
    }
    int product = find_node(all, owner, STEP_PRODUCT_DEFINITION);
    if (product >= 0) cb_sets_join(all->parts, shape, product, false);
}

// Ties a relationship to the occurrence that it places, by keeping that one's attributes.
static void note_occurrence(assembly *all, cb_step_entity *entity, const cb_step_value *at) {
    (void)entity;
    cb_step_entity *relation = cb_step_get(all->file, at[0], STEP_REPRESENTATION_RELATIONSHIP);
    cb_step_value occurrence = follow(all, at[1], STEP_PROPERTY_DEFINITION, 2);
    cb_step_entity *usage = cb_step_find(all->file, occurrence, STEP_PRODUCT_DEFINITION_RELATIONSHIP);
    if (usage) relation->converted = cb_step_attributes(all->file, usage);
}

static bool is_placement(const cb_step_entity *relation) {
    return relation->converted || relation->type == STEP_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION;
}

static void join_related(assembly *all, cb_step_entity *entity, const cb_step_value *at) {
    cb_step_get(all->file, at[2], STEP_UNKNOWN);
    cb_step_get(all->file, at[3], STEP_UNKNOWN);
    int first = find_node(all, at[2], STEP_SHAPE_REPRESENTATION),
        second = find_node(all, at[3], STEP_SHAPE_REPRESENTATION);
    if (first >= 0 && second >= 0 && !is_placement(entity)) cb_sets_join(all->parts, first, second, false);
}

static const char *product_name(const assembly *all, cb_step_entity *definition) {
    cb_step_value formation = cb_step_attributes(all->file, definition)[2];
    cb_step_value product = follow(all, formation, STEP_PRODUCT_DEFINITION_FORMATION, 2);
    const char *name = cb_step_name(all->file, follow(all, product, STEP_PRODUCT, 1));
    return name ? name : cb_step_name(all->file, follow(all, product, STEP_PRODUCT, 0));
}

static void gather_parts(assembly *all) {
    for (int i = 0; i < all->nodes.count; i++) {
        node *part = part_of(all, i);
        cb_step_entity *entity = all->nodes.items[i].entity;
        if (entity->type == STEP_SHAPE_REPRESENTATION) {
            CB_PUSH(all->file->scratch, part->representations, i);
            if (!(part->units.length > 0)) part->units.length = all->nodes.items[i].units.length;
        } else if (!part->definition) {
            part->definition = entity;
            part->name = product_name(all, entity);
        }
    }
    for (int i = 0; i < all->nodes.count; i++)
        if (!(all->nodes.items[i].units.length > 0)) all->nodes.items[i].units.length = part_of(all, i)->units.length;
}

static bool lists(const assembly *all, int representation, cb_step_value item) {
    cb_step_value items = cb_step_attributes(all->file, all->nodes.items[representation].entity)[1];
    for (int i = 0; items.form == STEP_LIST && item.form == STEP_REFERENCE && i < items.count; i++)
        if (items.items[i].form == STEP_REFERENCE && items.items[i].id == item.id) return true;
    return false;
}

// The map between the parts of two representations that takes a placement in one to a placement in the other.
static cb_affine map_between(const assembly *all, int from, cb_affine origin, int to, cb_affine target) {
    double from_part = length_unit(all, cb_sets_find(all->parts, from));
    double to_part = length_unit(all, cb_sets_find(all->parts, to));
    origin.origin = cb_scale(origin.origin, length_unit(all, from) / to_part);
    target.origin = cb_scale(target.origin, length_unit(all, to) / to_part);
    return cb_affine_compose(cb_affine_compose(target, cb_inverse(origin)), cb_affine_scaling(from_part / to_part));
}

static cb_affine relation_map(const assembly *all, int first, int second, cb_step_value transformation) {
    cb_affine origin = cb_affine_scaling(1), target = origin;
    cb_step_entity *items = cb_step_find(all->file, transformation, STEP_ITEM_DEFINED_TRANSFORMATION);
    if (items) {
        const cb_step_value *at = cb_step_attributes(all->file, items);
        bool swapped = !lists(all, first, at[2]) && lists(all, first, at[3]) && lists(all, second, at[2]);
        origin = cb_step_placement(all->file, at[swapped ? 3 : 2]);
        target = cb_step_placement(all->file, at[swapped ? 2 : 3]);
    } else if (transformation.form != STEP_UNSET) {
        target = cb_step_placement(all->file, transformation);
    }
    return map_between(all, first, origin, second, target);
}

static void add_link(assembly *all, link added) {
    CB_PUSH(all->file->scratch, part_of(all, added.parent)->links, all->links.count);
    CB_PUSH(all->file->scratch, all->links, added);
}

static void link_related(assembly *all, cb_step_entity *entity, const cb_step_value *at) {
    int first = find_node(all, at[2], STEP_SHAPE_REPRESENTATION),
        second = find_node(all, at[3], STEP_SHAPE_REPRESENTATION);
    if (first < 0 || second < 0 || !is_placement(entity)) return;
    bool moved = entity->type == STEP_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION;
    cb_affine map = relation_map(all, first, second, moved ? at[4] : (cb_step_value){0});
    // The first should be the child, but the occurrence has the last word.
    const cb_step_value *usage = entity->converted;
    int parent = usage ? find_node(all, usage[3], STEP_PRODUCT_DEFINITION) : -1;
    bool swapped = parent >= 0 ? part_of(all, parent) == part_of(all, first)
                               : part_of(all, first)->definition && !part_of(all, second)->definition;
    add_link(all, swapped ? (link){first, second, cb_inverse(map), entity} : (link){second, first, map, entity});
}

static bool same_map(cb_affine a, cb_affine b) {
    double turn = cb_distance(a.x, b.x) + cb_distance(a.y, b.y) + cb_distance(a.z, b.z);
    return turn <= SAME_PLACEMENT * cb_length(a.x) &&
           cb_distance(a.origin, b.origin) <= SAME_PLACEMENT * (1 + cb_length(a.origin));
}

static void link_mapped(assembly *all, int parent, cb_step_entity *item) {
    cb_step_file *file = all->file;
    const cb_step_value *at = cb_step_enter(file, item);
    const cb_step_value *source = cb_step_attributes(file, cb_step_get(file, at[1], STEP_REPRESENTATION_MAP));
    cb_step_get(file, source[1], STEP_UNKNOWN);
    int child = find_node(all, source[1], STEP_SHAPE_REPRESENTATION);
    if (child >= 0) {
        cb_affine origin = cb_step_placement(file, source[0]);
        cb_affine map = map_between(all, child, origin, parent, cb_step_placement(file, at[2]));
        // An occurrence may be given by a relationship too; those links come first.
        cb_ints links = part_of(all, parent)->links;
        bool repeated = false;
        for (int i = 0; i < links.count && all->links.items[links.items[i]].entity->type != STEP_MAPPED_ITEM; i++) {
            const link *other = &all->links.items[links.items[i]];
            repeated |= part_of(all, other->child) == part_of(all, child) && same_map(other->map, map);
        }
        if (!repeated) add_link(all, (link){parent, child, map, item});
    }
    cb_step_leave(file);
}

static bool is_body(const cb_step_entity *item) {
    return cb_step_is(item, STEP_MANIFOLD_SOLID_BREP) || item->type == STEP_SHELL_BASED_SURFACE_MODEL;
}

// An aspect adds only whole bodies that no real shape has.
static void gather_items(assembly *all, int representation) {
    cb_step_file *file = all->file;
    const node *holder = &all->nodes.items[representation];
    int part = cb_sets_find(all->parts, representation);
    cb_step_value items = cb_step_list(file, cb_step_enter(file, holder->entity)[1]);
    for (int i = 0; i < items.count; i++) {
        cb_step_entity *item = cb_step_get(file, items.items[i], STEP_UNKNOWN);
        int *listed_in = &all->listed_in[cb_step_index(file, item)];
        if (cb_step_is(item, STEP_PLACEMENT) || cb_step_is(item, STEP_CARTESIAN_TRANSFORMATION_OPERATOR)) continue;
        if (holder->aspect ? *listed_in || !is_body(item) : *listed_in == part + 1) continue;
        *listed_in = part + 1;
        cb_affine map = cb_affine_scaling(length_unit(all, representation) / length_unit(all, part));
        if (item->type == STEP_MAPPED_ITEM)
            link_mapped(all, representation, item);
        else
            CB_PUSH(
                file->scratch, all->nodes.items[part].items,
                (cb_step_instance){.item = item, .representation = holder->entity, .units = holder->units, .map = map});
    }
    cb_step_leave(file);
}

static void gather_all_items(assembly *all) {
    for (int aspects = 0; aspects < 2; aspects++)
        for (int i = 0; i < all->nodes.count; i++) {
            cb_ints members = all->nodes.items[i].representations;
            for (int k = 0; k < members.count; k++)
                if (all->nodes.items[members.items[k]].aspect == aspects) gather_items(all, members.items[k]);
        }
}

// A cycle ends at the depth limit of the trail.
static void mark_children(assembly *all, node *part) {
    if (part->searched) return;
    part->size = 1 + part->items.count;
    for (int i = 0; i < part->links.count; i++) {
        const link *down = &all->links.items[part->links.items[i]];
        cb_step_enter(all->file, down->entity);
        part_of(all, down->child)->is_child = true;
        mark_children(all, part_of(all, down->child));
        part->size += part_of(all, down->child)->size;
        cb_step_leave(all->file);
    }
    part->searched = true;
}

static void place(assembly *all, const node *part, cb_step_instance where) {
    if (part->name) where.product = part->name;
    for (int i = 0; i < part->items.count; i++) {
        cb_step_instance item = part->items.items[i];
        item.mapping = where.mapping;
        item.map = cb_affine_compose(where.map, item.map);
        item.model_unit = where.model_unit;
        item.product = where.product;
        CB_PUSH(all->file->scratch, all->instances, item);
    }
    for (int i = 0; i < part->links.count; i++) {
        const link *down = &all->links.items[part->links.items[i]];
        cb_step_instance inner = where;
        inner.map = cb_affine_compose(where.map, down->map);
        if (down->entity->type == STEP_MAPPED_ITEM) inner.mapping = down->entity;
        cb_step_enter(all->file, down->entity);
        place(all, part_of(all, down->child), inner);
        cb_step_leave(all->file);
    }
}

static void place_roots(assembly *all, bool products_only) {
    node *nodes = all->nodes.items;
    for (int i = 0; i < all->nodes.count; i++)
        if (nodes[i].definition || !products_only) mark_children(all, &nodes[i]);
    for (int i = 0; i < all->nodes.count; i++) {
        if ((products_only && !nodes[i].definition) || nodes[i].is_child) continue;
        all->placed += nodes[i].size;
        if (all->placed > (double)MAX_INSTANCES + 2.0 * all->file->entities.count)
            CB_STEP_FAIL(all->file, "the assembly has more than %d instances", MAX_INSTANCES);
        place(all, &nodes[i], (cb_step_instance){.map = cb_affine_scaling(1), .model_unit = length_unit(all, i)});
    }
}

// A child that is in the file by name only is kept in another file if there is any, and else is empty.
static void report_if_absent(assembly *all, cb_step_entity *entity, const cb_step_value *at) {
    (void)entity;
    int child = find_node(all, at[4], STEP_PRODUCT_DEFINITION);
    node *part = child >= 0 ? part_of(all, child) : NULL;
    if (!part || part->items.count || part->links.count || !part->definition) return;
    cb_arena *arena = all->file->arena;
    const char *message = cb_format(arena, "%s: %s: the part \"%s\" has no shape in this file", all->file->path,
                                    cb_step_label(all->file, part->definition), part->name ? part->name : "");
    if (all->names_files)
        CB_PUSH(arena, all->result->lost,
                cb_format(arena, "%s, and other files are not followed; export the assembly as one file", message));
    else
        cb_warn(arena, "%s", message);
    part->definition = NULL; // one message for all its occurrences
}

cb_step_instances cb_step_read_assembly(cb_step_file *file, cb_faces *result) {
    assembly all = {.file = file,
                    .result = result,
                    .node_of = CB_NEW(file->scratch, int, file->entities.count),
                    .listed_in = CB_NEW(file->scratch, int, file->entities.count)};
    for_each(&all, STEP_SHAPE_REPRESENTATION, add_node);
    for_each(&all, STEP_PRODUCT_DEFINITION, add_node);
    all.parts = cb_sets_new(file->scratch, all.nodes.count);
    for_each(&all, STEP_SHAPE_DEFINITION_REPRESENTATION, join_to_product);
    for_each(&all, STEP_CONTEXT_DEPENDENT_SHAPE_REPRESENTATION, note_occurrence);
    for_each(&all, STEP_REPRESENTATION_RELATIONSHIP, join_related);
    gather_parts(&all);
    for_each(&all, STEP_REPRESENTATION_RELATIONSHIP, link_related);
    gather_all_items(&all);
    place_roots(&all, true);
    if (!all.instances.count) place_roots(&all, false);
    for (int i = 0; i < file->kinds.count; i++) all.names_files |= !strcmp(file->kinds.items[i].name, "DOCUMENT_FILE");
    for_each(&all, STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE, report_if_absent);
    return all.instances;
}
