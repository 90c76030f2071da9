// The queue of edits for the server. controls/edit_queue.py is the other half.

/**
 * @typedef {object} Command It names all that it applies to, in `given`.
 * @property {string} id
 * @property {string} name
 * @property {Record<string, any>} given
 * @property {() => void} [job] In place of being sent, it runs once all before it are answered.
 * @property {string | null} [refusal]
 *
 * @typedef {object} Answer
 * @property {string} channel
 * @property {string} document
 * @property {string | null} untouched
 * @property {string} version
 * @property {string | null} done The id of the last command that was made or refused.
 * @property {string | null} refusal
 */

const ONLY_LOOKING = new Set(["pick", "fetch", "look", "fold"]);
/** @type {Map<string, Commands>} Each editor's latest, which outlasts the editor. */
const QUEUES = new Map();

/** Edits go in order, and again until the server confirms them, so none is lost or made twice. */
export class Commands {
  /**
   * @param {(event: object) => void} send
   * @param {() => string[]} [held] The ids of the pictures that need not be sent again.
   */
  constructor(send, held = () => []) {
    this.send = send;
    this.held = held;
    /** @type {Command[]} */
    this.pending = [];
    /** @type {Answer | null} */
    this.answer = null;
    this.sender = Math.random().toString(36).slice(2);
    this.count = 0;
    this.awaiting = false;
    this.behindJob = 0; // commands, while a job runs
    this.savedAt = -Infinity;
  }

  get document() {
    return this.answer?.document;
  }

  get unsaved() {
    return this.pending.some(({ name }) => !ONLY_LOOKING.has(name));
  }

  /**
   * @param {string} name
   * @param {Record<string, any>} [given]
   * @param {() => void} [job]
   */
  add(name, given = {}, job = undefined) {
    this.pending.splice(this.pending.length - this.behindJob, 0, { id: `${this.sender} ${++this.count}`, name, given, job });
    if (!this.awaiting) this.flush();
  }

  /**
   * For an edit that makes those before it pointless.
   * @param {string} name
   * @param {Record<string, any>} given
   */
  replace(name, given) {
    this.pending = [];
    this.awaiting = false;
    this.add(name, given);
  }

  /**
   * Returns the commands that this answer confirms. Only the last can have a `refusal`.
   * Call `proceed` once the answer has been drawn.
   * @param {Answer} answer
   */
  hear(answer) {
    const { channel, document, untouched, version, done, refusal } = answer;
    const earlier = QUEUES.get(channel) ?? this;
    if (earlier !== this || document !== this.document) {
      // An edit outlasts a remounted editor, and a session that the server has replaced.
      const same = earlier.document === document || (untouched && untouched === earlier.answer?.untouched);
      const current = !done || version === earlier.answer?.version || earlier.pending.some(({ id }) => id === done);
      this.pending = same && current ? earlier.pending.filter(({ job }) => !job || earlier === this) : [];
    }
    QUEUES.set(channel, this);
    this.answer = answer;
    this.awaiting = true;
    const confirmed = this.pending.splice(0, this.pending.findIndex(({ id }) => id === done) + 1);
    if (confirmed.length) confirmed[confirmed.length - 1].refusal = refusal;
    if (confirmed.some(({ name }) => !ONLY_LOOKING.has(name))) this.savedAt = performance.now();
    return confirmed;
  }

  /** Runs the jobs whose turn has come, whose own commands take their place, and sends what is next. */
  proceed() {
    while (this.pending[0]?.job) {
      const job = this.pending.shift()?.job;
      this.behindJob = this.pending.length;
      try {
        job?.();
      } finally {
        this.behindJob = 0;
      }
    }
    this.flush();
  }

  flush() {
    const firstJob = this.pending.findIndex(({ job }) => job);
    const commands = this.pending.slice(0, firstJob < 0 ? undefined : firstJob).map(({ id, name, given }) => ({ id, name, given }));
    this.awaiting = commands.length > 0;
    if (this.awaiting) this.send({ commands, document: this.document, held: this.held() });
  }
}
