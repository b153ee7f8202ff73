const size = 1500;
function pass(k) {
  return Array.from({length: 1000}, (_, i) => i).map(x => x + k).filter(x => x % 3 === 0).reduce((a, b) => a + b, 0);
}
let total = 0;
for (let k = 0; k < size; k++) total = (total + pass(k)) % 1000003;
print(total);
