// Seeded choices, for the scripts that edit gs-JSON models at random.
let state;

function seed(number) {
  state = Math.imul(number + 1, 0x9e3779b1);
}

// Marsaglia's xorshift, from 0 up to `bound`.
function below(bound) {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return Math.floor(((state >>> 0) / 2 ** 32) * bound);
}

const flip = () => below(2) === 0;
const times = (count, make) => Array.from({ length: count }, make);
const some = (list, count) =>
  list
    .map((each) => [below(1000), each])
    .sort((a, b) => a[0] - b[0])
    .slice(0, count)
    .map((pair) => pair[1]);

function one(list) {
  if (list.length === 0) throw new RangeError("nothing to edit");
  return list[below(list.length)];
}

module.exports = { below, flip, one, seed, some, times };
