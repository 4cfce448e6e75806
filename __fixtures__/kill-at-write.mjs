// Loaded with --import. Sends $SIGNAL to its own process at call number $AT of the file operation $OPERATION.
import promises from 'node:fs/promises';

const { SIGNAL, AT, OPERATION } = process.env;
const real = promises[OPERATION];
let calls = 0;

promises[OPERATION] = (...args) => {
  if (calls++ === Number(AT)) process.kill(process.pid, SIGNAL);
  return real(...args);
};
