/* The display: four octaves of keys, and a roll above them on which the notes rise. */
#include "dsss.h"
#include "raster.h"
#include "score.h"

#define KEY_STACK 32
#define ROLL_STACK 64

#define LOWEST_PITCH 36 /* C2 */
#define KEY_WIDTH 6
#define LEFT ((RASTER_WIDTH - KEYS * KEY_WIDTH) / 2)
#define ROLL_TOP 30
#define ROLL_BOTTOM 198
#define KEY_TOP (ROLL_BOTTOM + 3)
#define KEY_BOTTOM (RASTER_HEIGHT - 10)
#define SHARP_BOTTOM (KEY_BOTTOM - 11)
#define TITLE_ROW 1
#define TITLE_COLUMN 3

#define ROW_MILLISECONDS 50
#define AFTERGLOW_TICKS 8

static const char names[OCTAVE][3] = {"C",  "C#", "D",  "D#", "E",  "F",
                                      "F#", "G",  "G#", "A",  "A#", "B"};

static struct key {
    struct semaphore moved;
    int x;
    char is_sharp, fingers, colour;
} keys[KEYS];

/* The display has one set of registers, so nobody else may run between these. */
static void draw(int command, int x, int y, int x2, int y2, int colour)
{
    int priority = spl7();

    RASTER.x = x;
    RASTER.y = y;
    RASTER.x2 = x2;
    RASTER.y2 = y2;
    RASTER.colour = colour;
    RASTER.command = command;
    splx(priority);
}

static void paint_key(const struct key *key, int colour)
{
    int bottom = key->is_sharp ? SHARP_BOTTOM : KEY_BOTTOM;

    draw(FILL, key->x, KEY_TOP, key->x + KEY_WIDTH - 2, bottom, colour);
}

/* The roll's last row stays as it scrolls, so whatever is there leaves a trail. */
static void mark_roll(const struct key *key, int colour)
{
    draw(LINE, key->x, ROLL_BOTTOM, key->x + KEY_WIDTH - 2, ROLL_BOTTOM, colour);
}

static void key_task(void *argument)
{
    struct key *key = argument;
    unsigned patience;

    for (;;) {
        paint_key(key, key->is_sharp ? CHARCOAL : WHITE);
        semaphore_wait(&key->moved);
        do {
            patience = key->fingers ? TASK_FOREVER : AFTERGLOW_TICKS;
            paint_key(key, key->fingers ? key->colour : key->is_sharp ? GREY : SILVER);
            mark_roll(key, key->fingers ? key->colour : BLACK);
        } while (semaphore_wait_for(&key->moved, patience) == 0);
    }
}

static void roll_task(void *unused)
{
    unsigned time;

    for (time = ROW_MILLISECONDS;; time += ROW_MILLISECONDS) {
        await_time(time);
        draw(SCROLL_UP, 0, ROLL_TOP, RASTER_WIDTH - 1, ROLL_BOTTOM, BLACK);
    }
}

static void start_key(struct key *key, int x, const char *name, int octave)
{
    char detail[4] = {name[0], name[1]};

    key->x = x;
    key->is_sharp = name[1] == '#';
    detail[1 + key->is_sharp] = '0' + octave;
    start_task("key ", detail, key_task, key, KEY_PRIORITY, KEY_STACK);
}

void start_keyboard(const char *title)
{
    int i;

    draw(CLEAR, 0, 0, 0, 0, BLACK);
    RASTER.row = TITLE_ROW;
    RASTER.column = TITLE_COLUMN;
    while (*title)
        RASTER.character = *title++;
    for (i = 0; i < KEYS; i++) {
        int x = LEFT + i * KEY_WIDTH;

        if (i % OCTAVE == 0)
            draw(LINE, x - 1, ROLL_TOP, x - 1, ROLL_BOTTOM, CHARCOAL);
        start_key(&keys[i], x, names[i % OCTAVE], (LOWEST_PITCH + i) / OCTAVE - 1);
    }
    start_task("roll", "", roll_task, NULL, ROLL_PRIORITY, ROLL_STACK);
}

/* A note beyond the keyboard shows in its nearest octave. */
static struct key *key_for(int pitch)
{
    while (pitch < LOWEST_PITCH)
        pitch += OCTAVE;
    while (pitch >= LOWEST_PITCH + KEYS)
        pitch -= OCTAVE;
    return &keys[pitch - LOWEST_PITCH];
}

static void move_key(struct key *key, int fingers)
{
    int priority = spl7();

    key->fingers += fingers;
    splx(priority);
    semaphore_signal(&key->moved);
}

void press_key(int pitch, int part)
{
    struct key *key = key_for(pitch);

    key->colour = FIRST_BRIGHT + part;
    move_key(key, 1);
}

void release_key(int pitch)
{
    move_key(key_for(pitch), -1);
}
