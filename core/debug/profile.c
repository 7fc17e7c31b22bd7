#include "debug/debugger.h"

// When the tree is full, new functions count to their callers.
static uint32_t child_of(Profile *profile, uint32_t parent, Place function) {
  ProfileNode *nodes = profile->nodes;
  for (uint32_t child = nodes[parent].first_child; child; child = nodes[child].sibling)
    if (nodes[child].function == function) return child;
  if (profile->node_count == MOST_PROFILE_NODES) return parent;
  nodes[profile->node_count] =
      (ProfileNode){function, parent, .sibling = nodes[parent].first_child};
  return nodes[parent].first_child = profile->node_count++;
}

// The node for code at `pc`, with `depth` calls above it.
static uint32_t node_at(Debugger *d, unsigned depth, Place pc, uint32_t *end) {
  const Call *call = depth ? &d->now.calls[depth - 1] : NULL;
  uint32_t parent = call && !call->is_interrupt ? d->profile.callers[depth - 1] : 0;
  const Symbol *symbol = function_at(d->symbols, pc, end);
  Place function = symbol ? symbol->place : call ? call->to : NO_PLACE;
  return child_of(&d->profile, parent, function);
}

void profile_restart(Debugger *d) {
  Profile *profile = &d->profile;
  if (!profile->node_count) profile->node_count = 1;
  profile->counted_to = d->gb->now;
  profile->leaf = profile->leaf_size = 0;
  for (unsigned depth = 0; depth < d->now.depth && profile->enabled; depth++)
    profile->callers[depth] = node_at(d, depth, d->now.calls[depth].from, NULL);
}

void profile_clear(Debugger *d) {
  Profile *profile = &d->profile;
  profile->node_count = profile->frames = 0;
  profile->sample_count = 0;
  profile->nodes[0] = (ProfileNode){0};
  profile_restart(d);
}

static void count_time(Debugger *d) {
  Profile *profile = &d->profile;
  profile->nodes[profile->leaf].frame_ticks += (uint32_t)(d->gb->now - profile->counted_to);
  profile->counted_to = d->gb->now;
}

void profile_find_leaf(Debugger *d) {
  Profile *profile = &d->profile;
  Place pc = place_now(d->gb, d->gb->cpu.pc);
  uint32_t end;
  count_time(d);
  profile->leaf = node_at(d, d->now.depth, pc, &end);
  const Symbol *symbol = function_at(d->symbols, pc, NULL);
  profile->leaf_start = make_place(place_bank(pc), place_address(symbol ? symbol->place : pc));
  profile->leaf_size = d->symbols ? end - place_address(profile->leaf_start) : UINT32_MAX;
}

void profile_call(Debugger *d) {
  Profile *profile = &d->profile;
  if (!profile->enabled) return;
  unsigned depth = d->now.depth - 1;
  profile->callers[depth] = node_at(d, depth, d->pc, NULL);
  profile_find_leaf(d);
  profile->nodes[profile->leaf].calls++;
}

void profile_sleep(Debugger *d) {
  Profile *profile = &d->profile;
  if (!profile->enabled) return;
  count_time(d);
  profile->leaf = child_of(profile, profile->leaf, ASLEEP);
  profile->leaf_size = 0;
}

void profile_end_frame(Debugger *d) {
  Profile *profile = &d->profile;
  if (!profile->enabled) return;
  count_time(d);
  for (uint32_t i = 1; i < profile->node_count; i++) {
    ProfileNode *node = &profile->nodes[i];
    if (!node->frame_ticks) continue;
    profile->samples[profile->sample_count++ % MOST_PROFILE_SAMPLES] =
        (ProfileSample){d->now.frame, i, node->frame_ticks};
    node->ticks += node->frame_ticks;
    node->frame_ticks = 0;
  }
  profile->frames++;
}
