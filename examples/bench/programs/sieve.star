size = 40

def count_primes(n):
    marks = [False] * n
    found = 0
    for i in range(2, n):
        if not marks[i]:
            found += 1
            for j in range(i * 2, n, i):
                marks[j] = True
    return found

def main():
    total = 0
    for _ in range(size):
        total += count_primes(50000)
    print(total)

main()
