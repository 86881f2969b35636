#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "score.h"

#define MAGIC "DSSS"
#define VERSION 1
#define UNFINISHED 0 /* in place of the version, while a score is being stored */
#define LABEL_BLOCK 0
#define SOUNDS_BLOCK 1

struct score score;

static void refuse(int drive, const char *why)
{
    fprintf(stderr, "dsss: the diskette in drive %d %s\n", drive, why);
    exit(1);
}

static int is_ours(const struct label *label)
{
    return memcmp(label->magic, MAGIC, sizeof label->magic) == 0;
}

/* A blank diskette has one byte all over. */
static void check_writable(int drive)
{
    static union {
        struct label label;
        char bytes[SECTOR_BYTES];
    } block;

    floppy_read(drive, LABEL_BLOCK, &block, SECTOR_BYTES);
    if (!is_ours(&block.label) && memcmp(block.bytes, block.bytes + 1, SECTOR_BYTES - 1) != 0)
        refuse(drive, "holds something else; name a new image in sps.json");
}

static void store_notes(const struct note *notes)
{
    int part, left, block = LABEL_BLOCK + 1;

    for (part = 0; part < score.label.parts; part++) {
        score.label.part[part].first_block = block;
        for (left = score.label.part[part].notes; left > 0; left -= NOTES_PER_BLOCK) {
            int count = left < NOTES_PER_BLOCK ? left : NOTES_PER_BLOCK;

            floppy_write(SCORE_DRIVE, block++, notes, count * sizeof *notes);
            notes += count;
        }
    }
}

void store_score(const char *file_name)
{
    struct note *notes = malloc(MOST_NOTES * sizeof *notes);

    if (!notes) {
        fputs("dsss: there is no room for the score; give the satellite 28K words\n", stderr);
        exit(1);
    }
    printf("Putting %s on the diskettes\n", file_name);
    fflush(stdout);
    read_notation(file_name, notes);
    check_writable(SCORE_DRIVE);
    check_writable(SOUNDS_DRIVE);
    memcpy(score.label.magic, MAGIC, sizeof score.label.magic);

    /* The label is spoiled first and mended last, so a run that is cut short cannot pass for a score. */
    score.label.version = UNFINISHED;
    floppy_write(SCORE_DRIVE, LABEL_BLOCK, &score.label, sizeof score.label);
    score.label.version = VERSION;
    store_notes(notes);
    free(notes);
    floppy_write(SOUNDS_DRIVE, LABEL_BLOCK, &score.label, offsetof(struct label, parts));
    floppy_write(SOUNDS_DRIVE, SOUNDS_BLOCK, score.sounds, sizeof score.sounds);
    floppy_write(SCORE_DRIVE, LABEL_BLOCK, &score.label, sizeof score.label);
}

static void load_label(int drive)
{
    floppy_read(drive, LABEL_BLOCK, &score.label, sizeof score.label);
    if (!is_ours(&score.label))
        refuse(drive, "has no score; put one there with: sps run -- canon.txt");
    if (score.label.version == UNFINISHED)
        refuse(drive, "has half a score, since storing it was cut short; store it again");
    if (score.label.version != VERSION || (unsigned)score.label.parts > MOST_PARTS)
        refuse(drive, "is from another version of this program; store its score again");
}

void load_score(void)
{
    load_label(SOUNDS_DRIVE);
    floppy_read(SOUNDS_DRIVE, SOUNDS_BLOCK, score.sounds, sizeof score.sounds);
    load_label(SCORE_DRIVE);
    if (score.label.parts == 0)
        refuse(SCORE_DRIVE, "has sounds, not notes; change the diskettes over");
    score.label.title[TITLE_BYTES - 1] = '\0';
}
