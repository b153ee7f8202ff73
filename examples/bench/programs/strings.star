size = 60000
names = ["speed", "current", "voltage", "temperature"]

def format_line(i):
    return ",".join([name + "=" + str(i * len(name) % 1000) for name in names])

def weigh(field):
    at = field.find("=")
    key = field[:at].upper()
    return int(field[at + 1:]) if key == "CURRENT" else len(key.replace("E", "ee"))

def main():
    total = 0
    for i in range(size):
        for field in format_line(i).split(","):
            total = (total + weigh(field)) % 1000003
    print(total)

main()
