#define GREETING "hello"

int twice(int n);
