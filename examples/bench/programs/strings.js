const size = 60000;
const names = ["speed", "current", "voltage", "temperature"];
function formatLine(i) {
  return names.map(name => name + "=" + (i * name.length % 1000)).join(",");
}
function weigh(field) {
  const at = field.indexOf("=");
  const key = field.slice(0, at).toUpperCase();
  return key === "CURRENT" ? parseInt(field.slice(at + 1), 10) : key.replaceAll("E", "ee").length;
}
let total = 0;
for (let i = 0; i < size; i++) {
  for (const field of formatLine(i).split(",")) total = (total + weigh(field)) % 1000003;
}
print(total);
