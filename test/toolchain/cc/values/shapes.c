/* One function for each thing that the optimiser does to variables. */

struct point { int x; char tag; long weight; };

static int table[12], copy[12];
static char text[] = "satellite";
static int sink;

static void note(int value)
{
	int i;

	for (i = 0; i < 2; i++)
		sink += value;
}

/* The counter becomes a pointer and a count down. */
static void fill(void)
{
	int i;

	for (i = 0; i < 12; i++) {
		table[i] = 3;
		copy[i] = 4;
	}
}

/* Increments sink into addressing modes, also past a branch. */
static int walk(char *from, int *to, int count)
{
	char *start = from;
	int *end = to + count;

	while (*from++)
		sink++;
	while (end > to) {
		--end;
		sink ^= count;
		*end = count--;
	}
	return from - start;
}

/* The two arms share their tail. */
static int choose(int which, int value)
{
	int kind;

	if (which & 1) {
		kind = 1;
		sink = value + 3;
		note(value);
	} else {
		kind = 2;
		sink = value - 5;
		note(value);
	}
	return kind;
}

/* More values than registers; a parameter is spilled to its own place, and changed there. */
static long crowd(int a, int b, long total, unsigned char step)
{
	int c = a + b, d = a - b, e = a * 3, f = b * 5;

	while (a-- > 0) {
		note(c);
		total += c + d;
		c += e;
		d -= f;
		e ^= step++;
		b += d;
	}
	return total + b + e + f;
}

static inline void scale(int *value, int factor)
{
	*value *= factor;
}

/* Members move one by one, and `doubled` only once its address has been inlined away. */
static long gather(int seed)
{
	struct point point;
	int doubled = seed, flag = 0, later;

	point.x = seed;
	point.tag = 'a';
	point.weight = 70000;
	scale(&doubled, 2);
	if (seed > 2) {
		flag = 1;
		later = seed * 7;
	}
	note(point.x);
	if (flag)
		point.weight += later;
	point.tag += doubled;
	return point.weight + point.tag;
}

static int average(int count)
{
	double sum = 0;
	float half = 0.5;
	long long big = 1;
	int i;

	for (i = 0; i < count; i++) {
		sum += table[i] * half;
		big <<= 9;
		note(i);
	}
	return sum / count + (big >> 30);
}

long run(void)
{
	long total = 0;
	int round;

	fill();
	for (round = 0; round < 5; round++) {
		total += walk(text + round, table, 4 + round);
		total += choose(round, round * 9);
		total += crowd(round, 11, total, 250);
		total += gather(round);
	}
	return total + average(4);
}
