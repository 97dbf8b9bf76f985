// AssemblyScript.
import { Integers, integers, Reals, reals, take, unset } from './memory';

/** A priority queue of vertices, lowest key first. Among equal keys, the one set last comes first. */
@unmanaged
export class VertexHeap {
  size!: i32;
  keys!: Reals;
  private vertices!: Integers;
  /** One more than each vertex's place in `vertices`; 0 if it is absent. */
  private places!: Integers;
  private ages!: Reals;
  private clock!: f64;

  static withRoomFor(capacity: i32): VertexHeap {
    const heap = changetype<VertexHeap>(take(offsetof<VertexHeap>()));
    heap.size = 0;
    heap.clock = 0;
    heap.vertices = unset(capacity);
    heap.places = integers(capacity);
    heap.keys = reals(capacity);
    heap.ages = reals(capacity);
    return heap;
  }

  has(vertex: i32): bool {
    return this.places[vertex] > 0;
  }

  set(vertex: i32, key: f64): void {
    this.keys[vertex] = key;
    this.ages[vertex] = this.clock++;
    this.settle(vertex, this.has(vertex) ? this.places[vertex] - 1 : this.size++);
  }

  pop(): i32 {
    const first = this.vertices[0];
    this.remove(first);
    return first;
  }

  remove(vertex: i32): void {
    const place = this.places[vertex] - 1;
    if (place < 0) return;
    this.places[vertex] = 0;
    if (place < --this.size) this.settle(this.vertices[this.size], place);
  }

  clear(): void {
    while (this.size > 0) this.places[this.vertices[--this.size]] = 0;
  }

  @inline
  private precedes(a: i32, b: i32): bool {
    return this.keys[a] < this.keys[b] || (this.keys[a] == this.keys[b] && this.ages[a] > this.ages[b]);
  }

  private settle(vertex: i32, place: i32): void {
    const vertices = this.vertices;
    for (;;) {
      let next = (place - 1) >> 1;
      if (place == 0 || !this.precedes(vertex, vertices[next])) {
        next = 2 * place + 1;
        if (next + 1 < this.size && this.precedes(vertices[next + 1], vertices[next])) next++;
        if (next >= this.size || !this.precedes(vertices[next], vertex)) break;
      }
      vertices[place] = vertices[next];
      this.places[vertices[place]] = place + 1;
      place = next;
    }
    vertices[place] = vertex;
    this.places[vertex] = place + 1;
  }
}
