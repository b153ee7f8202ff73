const size = 40;
function countPrimes(n) {
  const marks = new Uint8Array(n);
  let found = 0;
  for (let i = 2; i < n; i++) {
    if (marks[i] === 0) {
      found++;
      for (let j = i * 2; j < n; j += i) marks[j] = 1;
    }
  }
  return found;
}
let total = 0;
for (let pass = 0; pass < size; pass++) total += countPrimes(50000);
print(total);
