/** A priority queue of vertices, lowest key first. Among equal keys, the one set last comes first. */
export class VertexHeap {
  size = 0;
  private readonly vertices: Int32Array;
  /** One more than each vertex's place in `vertices`; 0 if it is absent. */
  private readonly places: Int32Array;
  private readonly keys: Float64Array;
  private readonly ages: Float64Array;
  private clock = 0;

  constructor(capacity: number) {
    this.vertices = new Int32Array(capacity);
    this.places = new Int32Array(capacity);
    this.keys = new Float64Array(capacity);
    this.ages = new Float64Array(capacity);
  }

  has(vertex: number): boolean {
    return this.places[vertex] > 0;
  }

  keyOf(vertex: number): number {
    return this.keys[vertex];
  }

  set(vertex: number, key: number): void {
    this.keys[vertex] = key;
    this.ages[vertex] = this.clock++;
    this.settle(vertex, this.has(vertex) ? this.places[vertex] - 1 : this.size++);
  }

  pop(): number {
    const first = this.vertices[0];
    this.remove(first);
    return first;
  }

  remove(vertex: number): void {
    const place = this.places[vertex] - 1;
    if (place < 0) return;
    this.places[vertex] = 0;
    if (place < --this.size) this.settle(this.vertices[this.size], place);
  }

  clear(): void {
    while (this.size > 0) this.places[this.vertices[--this.size]] = 0;
  }

  private precedes(a: number, b: number): boolean {
    return this.keys[a] < this.keys[b] || (this.keys[a] === this.keys[b] && this.ages[a] > this.ages[b]);
  }

  private settle(vertex: number, place: number): void {
    const { vertices, places, size } = this;
    for (;;) {
      let next = (place - 1) >> 1;
      if (place === 0 || !this.precedes(vertex, vertices[next])) {
        next = 2 * place + 1;
        if (next + 1 < size && this.precedes(vertices[next + 1], vertices[next])) next++;
        if (next >= size || !this.precedes(vertices[next], vertex)) break;
      }
      vertices[place] = vertices[next];
      places[vertices[place]] = place + 1;
      place = next;
    }
    vertices[place] = vertex;
    places[vertex] = place + 1;
  }
}
