size = 1500

def one_pass(k):
    total = 0
    for x in [x for x in [x + k for x in range(1000)] if x % 3 == 0]:
        total += x
    return total

def main():
    total = 0
    for k in range(size):
        total = (total + one_pass(k)) % 1000003
    print(total)

main()
