// The instances that are too large for a link, in IndexedDB, each under the digest that its link gives.

const SHELF_VERSION = 1;
const MAX_STORED_INSTANCES = 20;
const MAX_STORED_CHARS = 200_000_000;

/** @typedef {{ id: string, letters: number, used: number, left: boolean }} Use `left`: its tab went on to another. */

/**
 * Runs `work` as one transaction. Rejects if storage is refused or full.
 * @template T
 * @param {(texts: IDBObjectStore, uses: IDBObjectStore) => IDBRequest<T>} work
 * @returns {Promise<T>} the result of the request that `work` returns
 */
async function onShelf(work) {
  /** @type {IDBDatabase} */
  const database = await new Promise((resolve, reject) => {
    const opening = indexedDB.open("minproc", SHELF_VERSION);
    opening.onupgradeneeded = () => {
      opening.result.createObjectStore("texts");
      opening.result.createObjectStore("uses", { keyPath: "id" });
    };
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });
  try {
    return await new Promise((resolve, reject) => {
      const transaction = database.transaction(["texts", "uses"], "readwrite");
      const request = work(transaction.objectStore("texts"), transaction.objectStore("uses"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  } finally {
    database.close();
  }
}

/**
 * @param {string} id
 * @returns {Promise<string>} the packed instance; empty if the browser does not have it
 */
export async function fromShelf(id) {
  const text = await onShelf((texts) => texts.get(id)).catch(() => "");
  return typeof text === "string" ? text : "";
}

/**
 * Stores an instance unless it is there, and makes room. Those that were left go first, so that many edits in one
 * tab do not push out the instance of another.
 * @param {string} id
 * @param {string} text
 * @param {{ leaving?: string, overwrite: boolean }} options `leaving`: the instance that this tab had before
 * @returns {Promise<boolean>} whether the browser now keeps it
 */
export function shelve(id, text, { leaving, overwrite }) {
  const stored = onShelf((texts, uses) => {
    /** @type {IDBRequest<Use[]>} */
    const listing = uses.getAll();
    listing.onsuccess = () => {
      const others = listing.result.filter((use) => use.id !== id);
      const left = others.find((use) => use.id === leaving);
      if (left) uses.put(Object.assign(left, { left: true }));
      others.sort((one, other) => Number(one.left) - Number(other.left) || other.used - one.used);
      let letters = text.length;
      others.forEach((use, place) => {
        letters += use.letters;
        if (place + 1 < MAX_STORED_INSTANCES && letters <= MAX_STORED_CHARS) return;
        texts.delete(use.id);
        uses.delete(use.id);
      });
      if (overwrite || others.length === listing.result.length) texts.put(text, id);
      uses.put({ id, letters: text.length, used: Date.now(), left: false });
    };
    return listing;
  });
  return stored.then(() => true).catch(() => false);
}
