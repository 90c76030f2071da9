// Keeps a visitor's documents in this browser's IndexedDB. workspace/storage_sync.py is the other half.
// It stores what the server packed and sends it back. It never drops what it does not understand.

const DATABASE = "tsar-explorer";
const STORES = ["documents", "parts", "visitor"];
const SENT_UNASKED = 4e6; // characters of documents that go along with the list of them
const PATIENCE = 10000; // ms, for a database that neither opens nor refuses

const otherTabs = new BroadcastChannel(DATABASE);
let database, talk, speak;
let queue = Promise.resolve(); // one pass at a time, in the order of the server's messages

export default function mount({ data, setTriggerValue }) {
  if (talk?.session !== data.session) talk = new Talk(data.session);
  speak = (event) => setTriggerValue("event", event);
  if (data.serial > talk.message.serial) talk.receive(data);
}

/** With one session of the server. A restarted server, or one that has forgotten us, is another. */
class Talk {
  constructor(session) {
    Object.assign(this, { session, message: { serial: 0 }, written: {}, visitor: {}, unwritten: {} });
    Object.assign(this, { deleted: new Set(), greeted: false, asked: null, stale: false, failure: null });
  }

  receive(message) {
    this.message = message;
    for (const save of message.saves) this.unwritten[save.id] = { ...this.unwritten[save.id], ...save.parts };
    this.schedule();
  }

  schedule() {
    const last = (queue = queue.then(() => this.pass()));
    document.body.toggleAttribute("data-storing", true);
    last.finally(() => last === queue && document.body.toggleAttribute("data-storing", false));
  }

  async pass() {
    const [message, reply] = [this.message, {}];
    let answered = false;
    this.failure = null;
    try {
      database ??= await openDatabase();
      // Saves come first, so that no list is older than what `written` says.
      const unsaved = await this.writeDocuments(message, reply).catch((error) => error);
      await this.read(message, reply);
      answered = true;
      if (reply.conflicts || (this.stale && !document.hidden)) reply.documents = await this.list(message.want);
      await this.writeVisitor(message, reply);
      if (unsaved) throw unsaved;
    } catch (error) {
      database?.close();
      database = null; // the next pass tries afresh
      this.failure = error?.name || String(error);
      if (!answered && (!message.listed || message.want)) reply.unreadable = true;
    }
    if (this.failure !== message.failure) reply.failure = this.failure;
    if (!Object.keys(reply).length || this !== talk) return;
    this.repliedTo = message.run;
    speak({ ...reply, session: this.session, written: this.written });
  }

  /** A first visit finds nothing and says nothing, so its page is drawn only once. */
  async read(message, reply) {
    const due = message.listed ? message.want : !this.greeted || message.waiting;
    if (!due || this.repliedTo === message.run) return;
    const documents = await this.list(message.want);
    const visitor = Object.fromEntries(await transact("readonly", (stores) => entries(stores.visitor)));
    const empty = !Object.keys(documents).length && !Object.keys(visitor).length;
    if (empty && !message.waiting && !message.listed) this.greeted = true;
    else Object.assign(reply, { documents, visitor });
  }

  async list(wanted) {
    this.stale = false;
    const documents = await transact("readonly", async (stores) => {
      const held = await entries(stores.documents);
      held.sort(([, a], [, b]) => (b?.changed ?? 0) - (a?.changed ?? 0));
      let room = SENT_UNASKED;
      const found = {};
      for (const [id, record] of held) {
        const fits = (room -= record?.size ?? 0) >= 0;
        const parts = fits || id === wanted ? await entries(stores.parts, partsOf(id)) : null;
        const texts = parts?.filter(([, text]) => typeof text === "string").map(([[, key], text]) => [key, text]);
        found[id] = { record, parts: texts && Object.fromEntries(texts) };
      }
      return found;
    });
    hint(Object.keys(documents).length > 0);
    return documents;
  }

  /** Returns an error, if some document did not fit. */
  async writeDocuments(message, reply) {
    for (const id of message.deleted.filter((each) => !this.deleted.has(each))) {
      await transact("readwrite", (stores) => [stores.documents.delete(id), stores.parts.delete(partsOf(id))]);
      this.deleted.add(id);
      otherTabs.postMessage(id);
    }
    let failure;
    for (const save of message.saves.filter(({ id, record }) => this.written[id] !== record.revision)) {
      try {
        const trouble = await transact("readwrite", (stores) => this.store(stores, save));
        if (trouble) (reply[trouble] ??= []).push(save.id);
        else this.stored(save);
      } catch (error) {
        failure = error; // a smaller document may still fit
      }
    }
    return failure;
  }

  /** Until the server has heard what is stored, its values are only the defaults. */
  async writeVisitor(message, reply) {
    for (const [key, text] of Object.entries(message.listed || this.greeted ? message.visitor : {})) {
      if (this.visitor[key] === text) continue;
      await transact("readwrite", async ({ visitor }) => {
        const merged = withOtherTabs(text, await outcome(visitor.get(key)));
        if (merged !== text) (reply.merged ??= {})[key] = merged;
        visitor.put(merged, key);
      });
      this.visitor[key] = text;
    }
  }

  /** In one transaction, so that no other tab can write between the look and the write. */
  async store({ documents, parts }, { id, base, record }) {
    const held = await outcome(documents.get(id));
    const ours = held?.revision === base || String(held?.revision).startsWith(`${this.session}:`);
    if (held !== undefined && !ours) return "conflicts";
    const present = new Set((await outcome(parts.getAllKeys(partsOf(id)))).map(([, key]) => key));
    const [texts, needed] = [this.unwritten[id], new Set(record.parts)];
    const absent = record.parts.filter((key) => !present.has(key));
    if (absent.some((key) => !(key in texts))) return "missing";
    for (const key of absent) parts.put(texts[key], [id, key]);
    for (const key of present) if (!needed.has(key)) parts.delete([id, key]);
    documents.put(record, id);
  }

  stored({ id, record }) {
    this.written[id] = record.revision;
    for (const key of record.parts) delete this.unwritten[id][key];
    hint(true);
    otherTabs.postMessage(id);
  }
}

/** A visitor's lists only grow, so what another tab has added to one since is kept. */
function withOtherTabs(text, heldText) {
  try {
    const [ours, held] = [JSON.parse(text), JSON.parse(heldText)];
    let grown = false;
    for (const [name, list] of Object.entries(ours.value).filter(([, value]) => Array.isArray(value))) {
      const more = held.value[name].filter((item) => typeof item === "string" && !list.includes(item));
      list.push(...more);
      grown ||= more.length > 0;
    }
    return grown ? JSON.stringify(ours) : text;
  } catch {
    return text; // nothing is held yet, or nothing of this shape
  }
}

/** Lets the server hold back the front door from someone who has work to come back to. */
function hint(hasWork) {
  for (const name of ["tsar-work", `tsar-work-${location.port}`]) {
    document.cookie = `${name}=1; max-age=${hasWork ? 4e7 : 0}; path=/; samesite=strict`;
  }
}

function openDatabase() {
  return new Promise((done, refuse) => {
    // With no version named, this also opens a database that a later release has upgraded.
    const request = indexedDB.open(DATABASE);
    request.onupgradeneeded = () => STORES.forEach((name) => request.result.createObjectStore(name));
    outcome(request).then((opened) => {
      opened.onversionchange = () => opened.close();
      done(opened);
    }, refuse);
    setTimeout(() => refuse(new DOMException("", "TimeoutError")), PATIENCE);
  });
}

/** Settles only once the transaction has, since a full disk is reported at the commit. */
async function transact(mode, action) {
  const transaction = database.transaction(STORES, mode);
  const ended = new Promise((done, refuse) => {
    transaction.oncomplete = done;
    transaction.onabort = () => refuse(transaction.error);
  });
  const stores = Object.fromEntries(STORES.map((name) => [name, transaction.objectStore(name)]));
  const acted = (async () => action(stores))();
  acted.catch(() => transaction.abort()).catch(() => {}); // it may have ended already
  const [result] = await Promise.all([acted, ended]);
  return result;
}

function outcome(request) {
  return new Promise((done, refuse) => {
    request.onsuccess = () => done(request.result);
    request.onerror = () => refuse(request.error);
  });
}

async function entries(store, range) {
  const [keys, values] = await Promise.all([store.getAllKeys(range), store.getAll(range)].map(outcome));
  return keys.map((key, index) => [key, values[index]]);
}

const partsOf = (id) => IDBKeyRange.bound([id], [id, []]);

otherTabs.onmessage = () => {
  if (!talk) return;
  talk.stale = true;
  talk.schedule();
};
document.addEventListener("visibilitychange", () => talk?.stale && talk.schedule());
// After a sleep or a restart, Streamlit reconnects but runs nothing, and would drop the next click.
new MutationObserver(([{ target }]) => {
  if (target.dataset.testConnectionState === "CONNECTED") speak?.({ session: talk.session });
}).observe(document.body, { subtree: true, attributeFilter: ["data-test-connection-state"] });
addEventListener("beforeunload", (event) => {
  const unsaved = talk?.message.saves?.some(({ id, record }) => talk.written[id] !== record.revision);
  const undeleted = talk?.message.deleted?.some((id) => !talk.deleted.has(id));
  const storing = document.body.hasAttribute("data-storing");
  if ((unsaved && talk.failure) || ((unsaved || undeleted) && storing)) event.preventDefault();
});
