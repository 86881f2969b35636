/** Folders of C as people bring them, with no lab file. */

export const SHAPES_H = 'struct box { int w, h; };\nint area(struct box *), edge(struct box *);\n';
export const AREA = '#include "shapes.h"\nint area(struct box *b) { return b->w * b->h; }\n';
export const EDGE = '#include "shapes.h"\nint edge(struct box *b) { return 2 * (b->w + b->h); }\n';
/** Prints `12 14`. */
export const SHAPES_MAIN = `#include <stdio.h>
#include "shapes.h"
int main(void)
{
    struct box b = {3, 4};
    printf("%d %d\\n", area(&b), edge(&b));
    return 0;
}
`;

export const THREE_FILES = {
  'shapes.h': SHAPES_H,
  'area.c': AREA,
  'edge.c': EDGE,
  'main.c': SHAPES_MAIN,
};

export const MAKEFILE = `CFLAGS = -O2 -Wall -Iinclude
OBJS = src/main.o src/area.o src/edge.o
shapes: $(OBJS)
\t$(CC) -o $@ $(OBJS)
`;

export const WITH_MAKEFILE = {
  Makefile: MAKEFILE,
  'include/shapes.h': SHAPES_H,
  'src/area.c': AREA,
  'src/edge.c': EDGE,
  'src/main.c': SHAPES_MAIN,
};

export const STEPS = `#include <stdio.h>
int main(void)
{
    int a = 1;
    a += 10;
    a += 100;
    a += 1000;
    printf("%d\\n", a);
    return 0;
}
`;
