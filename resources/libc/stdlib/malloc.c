/* First fit, from a list of free blocks in order of address. A block costs one word. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include "../machine/guard.h"
#include "../sys/calls.h"
#include "spare.h"

#define HEADER_SIZE sizeof(size_t)
#define LARGEST_REQUEST 0160000
#define GROWTH 1024 /* the heap grows in steps, since each takes a system call */
#define STACK_RESERVE 768 /* so that a program can still report that it is out of memory */

struct block {
    size_t size; /* with the header */
    struct block *next; /* only while free */
};

static struct block *free_blocks;
void (*__free_spare_memory)(void);

#define BLOCK_OF(memory) ((struct block *)((char *)(memory) - HEADER_SIZE))
#define AFTER(first) ((struct block *)((char *)(first) + (first)->size))

static void release(struct block *block)
{
    struct block *before = NULL, *after = free_blocks;

    for (; after && after < block; after = after->next)
        before = after;
    if (AFTER(block) == after) {
        block->size += after->size;
        after = after->next;
    }
    block->next = after;
    if (!before) {
        free_blocks = block;
    } else if (AFTER(before) == block) {
        before->size += block->size;
        before->next = after;
    } else {
        before->next = block;
    }
}

void free(void *memory)
{
    if (!memory)
        return;
    GUARD(GUARD_HEAP);
    release(BLOCK_OF(memory));
    RELEASE(GUARD_HEAP);
}

/* Adds at least `size` bytes to the top of the heap. */
static int grow(size_t size)
{
    char *top = __sbrk(0), *stack = (char *)&size;
    size_t odd = (size_t)top & 1;
    /* A task's stack may lie below the heap; then the central processor alone can judge. */
    size_t room = stack > top ? (size_t)(stack - top) : (size_t)-1;
    struct block *block = (struct block *)(top + odd);

    if (size < sizeof *block)
        size = sizeof *block;
    if (room < STACK_RESERVE || room - STACK_RESERVE < size)
        return 0;
    if (size < GROWTH && room >= STACK_RESERVE + 2 * GROWTH && __sbrk(GROWTH + odd) != SBRK_FAILED)
        size = GROWTH;
    else if (__sbrk(size + odd) == SBRK_FAILED)
        return 0;
    block->size = size;
    release(block);
    return 1;
}

static size_t block_size(size_t request)
{
    if (request > LARGEST_REQUEST)
        request = LARGEST_REQUEST;
    return request ? (request + HEADER_SIZE + 1) & ~1 : sizeof(struct block);
}

/* Takes `size` bytes from the front of the free block at `link`; returns how many it took. */
static size_t carve(struct block **link, size_t size)
{
    struct block *block = *link, *next = block->next;
    size_t rest = block->size - size;

    if (rest < sizeof *block) {
        *link = next;
        return block->size;
    }
    block = *link = (struct block *)((char *)block + size);
    block->size = rest;
    block->next = next;
    return size;
}

static int free_spare_memory(void)
{
    void (*free_it)(void) = __free_spare_memory;

    if (!free_it)
        return 0;
    __free_spare_memory = NULL;
    free_it();
    return 1;
}

static void *allocate(size_t request)
{
    size_t size = block_size(request), missing;

    do {
        struct block **link, *block, *last = NULL;

        for (link = &free_blocks; (block = *link) != NULL; link = &block->next) {
            if (block->size >= size) {
                block->size = carve(link, size);
                return (char *)block + HEADER_SIZE;
            }
            last = block;
        }
        missing = last && AFTER(last) == __sbrk(0) ? size - last->size : size;
    } while (grow(missing) || free_spare_memory());
    errno = ENOMEM;
    return NULL;
}

void *malloc(size_t request)
{
    void *memory;

    GUARD(GUARD_HEAP);
    memory = allocate(request);
    RELEASE(GUARD_HEAP);
    return memory;
}

void *calloc(size_t count, size_t size)
{
    size_t bytes = size && count > LARGEST_REQUEST / size ? LARGEST_REQUEST : count * size;
    void *memory = malloc(bytes);

    return memory ? memset(memory, 0, bytes) : NULL;
}

/* Lengthens a block where it stands, into free space after it or at the top of the heap. */
static int extend(struct block *block, size_t missing)
{
    for (;;) {
        struct block **link = &free_blocks, *end = AFTER(block);
        size_t adjoining = 0;

        while (*link && *link < end)
            link = &(*link)->next;
        if (*link == end)
            adjoining = end->size;
        if (adjoining >= missing) {
            block->size += carve(link, missing);
            return 1;
        }
        if ((char *)end + adjoining != __sbrk(0) || !grow(missing - adjoining))
            return 0;
    }
}

static void *resize(void *memory, size_t request)
{
    size_t size = block_size(request);
    struct block *block;
    void *moved;

    if (!memory)
        return allocate(request);
    block = BLOCK_OF(memory);
    if (size <= block->size) {
        size_t rest = block->size - size;

        if (rest >= sizeof *block) {
            block->size = size;
            AFTER(block)->size = rest;
            release(AFTER(block));
        }
        return memory;
    }
    if (extend(block, size - block->size))
        return memory;
    moved = allocate(request);
    if (moved) {
        memcpy(moved, memory, block->size - HEADER_SIZE);
        release(block);
    }
    return moved;
}

void *realloc(void *memory, size_t request)
{
    GUARD(GUARD_HEAP);
    memory = resize(memory, request);
    RELEASE(GUARD_HEAP);
    return memory;
}
