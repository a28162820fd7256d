// usage: node pico.js FIRMWARE.uf2
//
// A Pico on a USB port, worked by lut-test-pico.c through standard input and output. The test
// sends one command a line, and gets "= TIME STATUS TEXT". Until then the Pico may ask the
// fixture "? TIME QUESTION", and gets "VALUE BUSY NEXT INTERRUPT". Time is virtual, in
// nanoseconds, and passes only during a command.
import { readSync, writeSync } from 'node:fs';

import { Mcu, readUf2 } from './mcu.js';
import { TransferEnd, UsbHost } from './usb-host.js';
import { Wires } from './wires.js';

const input = Buffer.alloc(65536);

// The two sides take turns, so there is never more than one line to read.
function readLine() {
  let size = 0;
  do {
    const count = readSync(0, input, size, input.length - size, null);
    if (count === 0) process.exit(0);
    size += count;
  } while (input[size - 1] !== 10);
  return input.toString('latin1', 0, size - 1).split(' ');
}

/** @param {string} line */
function writeLine(line) {
  const bytes = Buffer.from(`${line}\n`, 'latin1');
  for (let at = 0; at < bytes.length;) at += writeSync(1, bytes, at);
}

class Board {
  /**
   * @param {Buffer} flash
   * @param {Mcu} [before]
   */
  constructor(flash, before) {
    this.interrupted = false;
    this.mcu = new Mcu(flash, before);
    this.wires = new Wires(this.mcu, (question) => this.askFixture(question));
    this.host = new UsbHost(this.mcu, (until) => this.run(until));
  }

  /** @param {string} question */
  askFixture(question) {
    writeLine(`? ${question}`);
    const [value, busy, next, interrupt] = readLine().map(Number);
    if (interrupt) this.interrupted = this.mcu.attention = true;
    return { value, busy, next };
  }

  /** @param {number} until */
  run(until) {
    this.mcu.run(until);
    if (this.mcu.ended) {
      // Any reset lets go of the pins.
      this.wires.ask('pins 0');
      throw new TransferEnd(this.mcu.ended);
    }
    if (this.interrupted) {
      this.interrupted = false;
      throw new TransferEnd('interrupted');
    }
  }
}

const flash = readUf2(process.argv[2]);
let board = new Board(flash);

/** @type {Record<string, (...words: string[]) => string | void>} */
const commands = {
  attach() {
    if (board.mcu.ended) board = new Board(flash, board.mcu);
    board.host.spend(5e6);
    if (!board.host.attached) throw new TransferEnd('timeout');
  },
  control(setup, cut) {
    board.host.begin(5000);
    return board.host.control(Buffer.from(setup, 'base64'), cut).toString('base64');
  },
  write(endpoint, packetSize, timeoutMs, data) {
    board.host.begin(Number(timeoutMs));
    board.host.write(Number(endpoint), Number(packetSize), Buffer.from(data, 'base64'));
  },
  read(endpoint, packetSize, timeoutMs, size) {
    board.host.begin(Number(timeoutMs));
    return board.host.read(Number(endpoint), Number(packetSize), Number(size)).toString('base64');
  },
  run: (ms) => board.host.spend(Number(ms) * 1e6),
  reset: () => board.host.busReset(),
  suspend: () => board.host.suspend(),
  hang: (how) => board.mcu.hang(how === 'deaf'),
  fault: () => board.mcu.fault(),
  button: (state) => board.wires.press(state === 'down'),
  timing() {
    const text = JSON.stringify(board.wires.shortest);
    board.wires.shortest = {};
    return text;
  },
  record: () => board.wires.startRecording(),
  save: (...path) => board.wires.saveRecording(path.join(' ')),
};

/** @param {string[]} words */
function execute([name, ...words]) {
  try {
    return `ok ${commands[name](...words) ?? ''}`;
  } catch (error) {
    if (error instanceof TransferEnd) return `${error.message} `;
    throw error;
  }
}

writeLine('= 0 ok ');
for (;;) {
  const outcome = execute(readLine());
  writeLine(`= ${Math.round(board.mcu.now)} ${outcome}`);
}
