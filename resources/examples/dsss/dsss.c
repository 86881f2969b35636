/*
 * The digital sound synthesizer system: a hundred tasks play a score from floppy disk.
 *
 *     dsss [SCORE]
 *
 * With SCORE, a text such as round.txt, it first puts that on the diskettes.
 *
 * Each part has a reader, which takes its notes from the diskette, and a player, which hands them
 * to the voices a little early. A voice sets an oscillator, and that starts by itself, on the
 * sample. So the music keeps time however busy the processor is. The voices press the keys on the
 * display, and each key has a task that draws it.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "dsss.h"
#include "raster.h"
#include "score.h"
#include "synthesizer.h"

#define TASKS 100
#define CONDUCTOR_STACK (TASK_STACK_PRINTF + 64)
/* A reader may have to report a bad diskette. */
#define READER_STACK TASK_STACK_PRINTF
#define PLAYER_STACK 80

/* In milliseconds. */
#define FIRST_NOTE 100
#define HEAD_START 400
#define QUEUED_NOTES 24

static struct part {
    struct queue queue;
    struct note queued[QUEUED_NOTES];
    int notes_played;
} parts[MOST_PARTS];

static struct semaphore parts_ready, parts_played;
static int tasks_started = 1;

static void *allocate(size_t bytes)
{
    void *memory = malloc(bytes);

    if (!memory) {
        fputs("dsss: there is no room for the tasks; give the satellite 28K words\n", stderr);
        exit(1);
    }
    return memory;
}

void start_task(const char *kind, const char *detail, void (*function)(void *), void *argument,
                int priority, int stack_bytes)
{
    char *name = allocate(strlen(kind) + strlen(detail) + 1);

    strcat(strcpy(name, kind), detail);
    if (!task_create(name, function, argument, priority, stack_bytes)) {
        perror(name);
        exit(1);
    }
    tasks_started++;
}

void start_numbered_task(const char *kind, int number, void (*function)(void *), int priority,
                         int stack_bytes)
{
    char digits[sizeof "-32768"];

    sprintf(digits, "%d", number + 1);
    start_task(kind, digits, function, (void *)number, priority, stack_bytes);
}

/* The line clock loses ticks to the link, so the synthesizer's has the last word. */
void await_time(unsigned time)
{
    int left;

    /* A tick is a little over 16 ms, and an LSI-11 cannot divide. */
    while ((left = time - SYNTHESIZER.clock) > 0)
        task_sleep((left >> 4) - (left >> 8) + 1);
}

static void stay_for_the_rest(void)
{
    static struct semaphore end_of_piece;

    semaphore_wait(&end_of_piece);
}

static void reader(void *argument)
{
    int number = (int)argument;
    int block = score.label.part[number].first_block, left = score.label.part[number].notes, i;
    struct note *notes = allocate(SECTOR_BYTES);

    floppy_read(SCORE_DRIVE, block, notes, SECTOR_BYTES);
    semaphore_signal(&parts_ready);
    for (i = 0; left > 0; left--) {
        if (i == NOTES_PER_BLOCK) {
            floppy_read(SCORE_DRIVE, ++block, notes, SECTOR_BYTES);
            i = 0;
        }
        queue_send(&parts[number].queue, &notes[i++]);
    }
    stay_for_the_rest();
}

static void player(void *argument)
{
    int number = (int)argument, left;
    unsigned time = FIRST_NOTE;
    struct note note;

    for (left = score.label.part[number].notes; left > 0; left--) {
        queue_receive(&parts[number].queue, &note);
        await_time(time - HEAD_START);
        if (note.pitch != REST) {
            cue_note(number, note.pitch, time, note.milliseconds);
            parts[number].notes_played++;
        }
        if (!note.joins_next)
            time += note.milliseconds;
    }
    semaphore_signal(&parts_played);
    stay_for_the_rest();
}

static void await_every_part(struct semaphore *news)
{
    int i;

    for (i = 0; i < score.label.parts; i++)
        semaphore_wait(news);
}

static void conductor(void *file_name)
{
    int i, notes = 0;

    floppy_init();
    if (file_name)
        store_score(file_name);
    load_score();
    start_keyboard(score.label.title);
    start_voices(TASKS - tasks_started - 2 * score.label.parts);
    for (i = 0; i < score.label.parts; i++) {
        queue_init(&parts[i].queue, parts[i].queued, sizeof(struct note), QUEUED_NOTES);
        start_numbered_task("reader ", i, reader, READER_PRIORITY, READER_STACK);
        start_numbered_task("player ", i, player, PLAYER_PRIORITY, PLAYER_STACK);
    }
    await_every_part(&parts_ready);
    printf("%d tasks play \"%s\" from drive %d\n", tasks_started, score.label.title, SCORE_DRIVE);
    fflush(stdout);

    SYNTHESIZER.status = CSR_GO;
    await_every_part(&parts_played);
    for (i = 0; i < score.label.parts; i++)
        notes += parts[i].notes_played;
    await_silence(notes);
    SYNTHESIZER.status = 0;
    printf("%d notes, %u late\n", notes, SYNTHESIZER.late_notes);
    exit(0);
}

int main(int argc, char **argv)
{
    if (!device_exists(&SYNTHESIZER) || !device_exists(&RX11) || !device_exists(&RASTER)) {
        fputs("dsss: this satellite lacks the devices; use the one in sps.json\n", stderr);
        return 1;
    }
    if (tasks_init(TASKS) < 0 ||
        !task_create("conductor", conductor, argv[1], CONDUCTOR_PRIORITY, CONDUCTOR_STACK)) {
        perror("dsss");
        return 1;
    }
    tasks_measure_by(&SYNTHESIZER.samples);
    tasks_run();
    return 0;
}
