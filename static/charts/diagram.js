// A study's main chart as matrixapp/charts/diagram.py describes it: its objects, and what to ask the server for.

const NAMED = 60;
const MOST_FOUND = 12; // of a crowd, that a search names

const markOf = (row) => ({ row, name: row[0], at: row[1], to: row[2], diameter: row[3], note: row[4], borderline: row[5], short: row[6], trail: row[8], heading: row[9] });
const moves = ({ at, to }) => to && (at[0] !== to[0] || at[1] !== to[1]);
const onlyDrifts = ({ trail }) => trail?.length && trail.every(([, isDrift]) => isDrift);

/** Where a view shows an object, and how. */
export function endsOf(mark, view) {
  const today = { mark, point: mark.at, solid: false, diamond: mark.borderline };
  if (!mark.to || view === "today") return [today];
  const planned = { mark, point: mark.to, solid: true, diamond: mark.borderline && !moves(mark), isUnderWay: Boolean(mark.heading) };
  return moves(mark) && !onlyDrifts(mark) && view === "both" ? [today, planned] : [planned];
}

export class Diagram {
  constructor(json) {
    const { marks, crowd, ...rest } = JSON.parse(json);
    Object.assign(this, { rest, marks: marks.map(markOf), crowd: crowd.map(markOf) });
    this.zoom(null);
  }

  /** Show these ranges, or with null all. */
  zoom(ranges) {
    this.isZoomed = Boolean(ranges);
    this.across = { ...this.rest.across, ...ranges?.across };
    this.up = { ...this.rest.up, ...ranges?.up };
  }

  shows([x, y]) {
    return this.across.low <= x && x <= this.across.high && this.up.low <= y && y <= this.up.high;
  }

  /** The names that hold the query, one that equals it first. */
  find(query) {
    if (!query) return new Set();
    const holding = [...this.marks, ...this.crowd].filter(({ name, short }) => `${name}\n${short}`.toLowerCase().includes(query));
    const isExact = ({ name }) => name.toLowerCase() === query;
    return new Set([...holding.filter(isExact), ...holding].map(({ name }) => name));
  }

  /** The marks for the server to name, and the crowd that is left. A search or a zoom picks some out of a crowd. */
  split(view, found) {
    const isShown = (mark) => endsOf(mark, view).some(({ point }) => this.shows(point));
    const [marks, crowd] = [this.marks.filter(isShown), this.crowd.filter(isShown)];
    const named = new Map(marks.map((mark) => [mark.name, mark]));
    const unnamed = new Map(crowd.filter(({ name }) => !named.has(name)).map((mark) => [mark.name, mark]));
    const allFit = named.size + unnamed.size <= NAMED;
    const wanted = allFit ? [...unnamed.keys()] : [...found].filter((name) => unnamed.has(name)).slice(0, MOST_FOUND);
    for (const name of wanted.slice(0, NAMED - named.size)) named.set(name, unnamed.get(name));
    return { marks: [...named.values()], crowd: crowd.filter((mark) => named.get(mark.name) !== mark) };
  }

  /** The body of a request for a drawing. */
  order({ marks, crowd }, view, width, height) {
    const diagram = { ...this.rest, across: this.across, up: this.up, marks: marks.map(({ row }) => row) };
    return JSON.stringify({ diagram, view, width, height, crowded: crowd.length > 0 });
  }

  pixelOf([x, y], frame) {
    const { across, up } = this;
    return [frame.x + ((x - across.low) / (across.high - across.low)) * frame.width, frame.y + ((up.high - y) / (up.high - up.low)) * frame.height];
  }

  pointOf([x, y], frame) {
    const { across, up } = this;
    return [across.low + ((x - frame.x) / frame.width) * (across.high - across.low), up.high - ((y - frame.y) / frame.height) * (up.high - up.low)];
  }
}
