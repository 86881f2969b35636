/* A voice is a task that owns one oscillator. */
#include "dsss.h"
#include "score.h"
#include "synthesizer.h"

#define VOICE_STACK 40
#define QUEUED_CUES 8

/* A part goes from its oscillators through a multiplier, for tremolo, and then a filter. */
#define DRY_BUS(part) (1 + (part))
#define TREMOLO_BUS(part) (1 + MOST_PARTS + (part))
#define WOBBLE_BUS (1 + 2 * MOST_PARTS)
#define WOBBLE_HERTZ 5

#define REVERBERATION_PERCENT 45
#define REVERBERATION_TIME 1800
/* A key comes up a little early, so that a repeated note is seen as two. */
#define KEY_GAP 50

#define TOP_OCTAVE 108 /* C8 */

struct cue {
    unsigned char part, pitch;
    unsigned start, length;
};

static struct queue cues;
static struct cue queued[QUEUED_CUES];
/* Each part's sound, as an oscillator takes it. */
static struct oscillator patches[MOST_PARTS];
static unsigned frequencies[TOP_OCTAVE + OCTAVE];
static struct semaphore note_over;

static void tune(void)
{
    static const unsigned top_octave[OCTAVE] = {33488u, 35479u, 37589u, 39824u, 42192u, 44701u,
                                                47359u, 50175u, 53159u, 56320u, 59669u, 63217u};
    int pitch;

    for (pitch = TOP_OCTAVE + OCTAVE - 1; pitch > REST; pitch--)
        frequencies[pitch] = pitch >= TOP_OCTAVE ? top_octave[pitch - TOP_OCTAVE]
                                                 : (frequencies[pitch + OCTAVE] + 1) / 2;
}

static void patch_part(int part)
{
    const unsigned *sound = score.sounds[part];
    struct oscillator *patch = &patches[part];
    volatile struct multiplier *tremolo = &SYNTHESIZER.multipliers[part];
    volatile struct filter *filter = &SYNTHESIZER.filters[part];

    patch->control = WAVE(sound[WAVE_FORM]) | CSR_GO;
    patch->level = sound[LEVEL] * PERCENT;
    patch->attack = sound[ATTACK];
    patch->decay = sound[DECAY];
    patch->sustain = sound[SUSTAIN] * PERCENT;
    patch->release = sound[RELEASE];

    tremolo->from = DRY_BUS(part);
    tremolo->by = WOBBLE_BUS;
    tremolo->to = TREMOLO_BUS(part);
    tremolo->offset = (100 - sound[TREMOLO]) * PERCENT;
    tremolo->depth = sound[TREMOLO] * PERCENT;

    filter->from = TREMOLO_BUS(part);
    filter->to = OUTPUT_BUS;
    filter->cutoff = sound[CUTOFF];
    filter->mode = LOW_PASS;
}

static void patch_output(void)
{
    volatile struct oscillator *wobble = &SYNTHESIZER.oscillators[OSCILLATORS - 1];

    wobble->to = WOBBLE_BUS;
    wobble->frequency = WOBBLE_HERTZ * STEPS_PER_HERTZ;
    wobble->level = wobble->sustain = 100 * PERCENT;
    wobble->control = WAVE(SINE) | CSR_GO;
    SYNTHESIZER.reverberation_level = REVERBERATION_PERCENT * PERCENT;
    SYNTHESIZER.reverberation_time = REVERBERATION_TIME;
    SYNTHESIZER.volume = 100 * PERCENT;
}

static void arm(volatile struct oscillator *oscillator, const struct cue *cue)
{
    const struct oscillator *patch = &patches[cue->part];

    oscillator->to = DRY_BUS(cue->part);
    oscillator->frequency = frequencies[cue->pitch];
    oscillator->level = patch->level;
    oscillator->start = cue->start;
    oscillator->length = cue->length;
    oscillator->attack = patch->attack;
    oscillator->decay = patch->decay;
    oscillator->sustain = patch->sustain;
    oscillator->release = patch->release;
    oscillator->control = patch->control;
}

static void voice(void *number)
{
    volatile struct oscillator *oscillator = &SYNTHESIZER.oscillators[(int)number];
    struct cue cue;

    for (;;) {
        queue_receive(&cues, &cue);
        arm(oscillator, &cue);
        await_time(cue.start);
        press_key(cue.pitch, cue.part);
        await_time(cue.start + cue.length - KEY_GAP);
        release_key(cue.pitch);
        await_time(cue.start + cue.length + oscillator->release);
        while (!(oscillator->control & CSR_DONE))
            task_sleep(1);
        semaphore_signal(&note_over);
    }
}

void start_voices(int count)
{
    int i;

    tune();
    patch_output();
    for (i = 0; i < score.label.parts; i++)
        patch_part(i);
    queue_init(&cues, queued, sizeof *queued, QUEUED_CUES);
    for (i = 0; i < count; i++)
        start_numbered_task("voice ", i, voice, VOICE_PRIORITY, VOICE_STACK);
}

void cue_note(int part, int pitch, unsigned start, unsigned length)
{
    struct cue cue = {part, pitch, start, length};

    queue_send(&cues, &cue);
}

void await_silence(int notes)
{
    while (notes-- > 0)
        semaphore_wait(&note_over);
    await_time(SYNTHESIZER.clock + REVERBERATION_TIME);
}
