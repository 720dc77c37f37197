// Sends dropped files to the program, in pieces, so that they may be of any size.

import { call } from "/web/api.js";

const PIECE = 16 << 20;

/**
 * @param {File[]} files
 * @param {(share: number) => void} progress
 * @returns {Promise<import("./wire.js").Status>}
 */
export async function openFiles(files, progress) {
  const total = files.reduce((sum, file) => sum + file.size, 0);
  await call(
    "announce",
    files.map((file) => file.name),
  );
  let sent = 0;
  for (const [place, file] of files.entries()) {
    for (let at = 0; at === 0 || at < file.size; at += PIECE) {
      progress((sent + at) / Math.max(total, 1));
      await call(`append/${place}`, file.slice(at, at + PIECE));
    }
    sent += file.size;
  }
  return call("open");
}
