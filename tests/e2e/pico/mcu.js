// An RP2040 that boots from a UF2 file, and is stricter than rp2040js is by itself.
import { readFileSync } from 'node:fs';
import { RP2040, Simulator } from 'rp2040js';

const FLASH = 0x10000000;
const BOOT2_IN_RAM = 0x20041f00;
const SPARE_RAM = 0x20041000;
const TIMER_DBGPAUSE = 0x4005402c;

// The bases of blocks that have a bit in RESETS.
const RESET_BITS = new Map([
  [0x4004c, 0], [0x40014, 5], [0x4001c, 8], [0x40028, 12], [0x4002c, 13], [0x40054, 21],
  [0x50110, 24],
]);
const QSPI_RESETS = (1 << 6) | (1 << 9);

/**
 * @param {unknown} condition
 * @param {string} message
 * @returns {asserts condition}
 */
export function demand(condition, message) {
  if (!condition) throw new Error(`the firmware is at fault: ${message}`);
}

/** @param {Uint8Array} bytes */
function crc32Mpeg2(bytes) {
  let crc = -1;
  for (const byte of bytes) {
    for (let bit = 7; bit >= 0; bit--) {
      crc = (crc << 1) ^ ((crc >>> 31) ^ ((byte >> bit) & 1) ? 0x04c11db7 : 0);
    }
  }
  return crc >>> 0;
}

/**
 * The flash content in a UF2 file, checked as the boot ROM would.
 * @param {string} path
 */
export function readUf2(path) {
  const file = readFileSync(path);
  const count = file.length / 512;
  const flash = Buffer.alloc(count * 256);
  for (let n = 0; n < count; n++) {
    const block = file.subarray(n * 512, (n + 1) * 512);
    const header = [0x0a324655, 0x9e5d5157, 0x2000, FLASH + n * 256, 256, n, count, 0xe48bff56];
    demand(header.every((word, i) => block.readUInt32LE(4 * i) === word), `UF2 block ${n} header`);
    demand(block.readUInt32LE(508) === 0x0ab16f30, `UF2 block ${n} end`);
    block.copy(flash, n * 256, 32, 32 + 256);
  }
  demand(crc32Mpeg2(flash.subarray(0, 252)) === flash.readUInt32LE(252), 'second stage CRC');
  return flash;
}

export class Mcu {
  /**
   * @param {Buffer} flash
   * @param {Mcu} [before] the run that a watchdog reset ended
   */
  constructor(flash, before) {
    this.clock = new Simulator().clock;
    /** @type {RP2040} */
    this.chip = new RP2040(this.clock);
    /** @type {number} */
    this.startedAt = before?.now ?? 0;
    /** @type {'' | 'watchdog' | 'bootloader'} why it no longer runs */
    this.ended = '';
    /** Set to make run() return. */
    this.attention = false;
    /** @type {Map<number, number>} the last value in each register that is written */
    this.written = new Map();

    const { chip } = this;
    const fail = (/** @type {string} */ name, /** @type {string} */ text) =>
      demand(false, `${name}: ${text} at ${chip.core.PC.toString(16)}`);
    chip.logger = { debug() {}, info() {}, warn: fail, error: fail };
    chip.sram.fill(0xa5);
    chip.usbDPRAM.fill(0xa5);
    chip.flash.set(flash);
    chip.sram.set(flash.subarray(0, 256), BOOT2_IN_RAM - 0x20000000);
    chip.core.SP = chip.core.PC = BOOT2_IN_RAM;
    chip.writeUint32(0x4000c000, 0x1ffffff & ~QSPI_RESETS);
    chip.writeUint32(0x4005800c, before?.chip.readUint32(0x4005800c) ?? 0);
    this.addRom();
    this.addWatchdog();
    this.watchRegisters();
  }

  /** @returns {number} */
  get now() {
    return this.startedAt + this.clock.nanos;
  }

  // Only the table lookup at 100h, and the function at 40h that it finds. Each is a breakpoint.
  addRom() {
    const { chip } = this;
    const rom = new Uint16Array(chip.bootrom.buffer);
    rom.set([0x80, 0, 0x101], 0x14 / 2);
    rom.set([0xbe01, 0x2041, 0x4770], 0x100 / 2); // bkpt 1; movs r0, #0x41; bx lr
    rom[0x40 / 2] = 0xbe02;
    chip.onBreak = (number) => {
      const [first, second] = chip.core.registers;
      demand(chip.core.PC < 0x200, 'a breakpoint or an undefined instruction');
      if (number === 1) {
        demand(first === 0x80 && second === 0x4255, 'not a lookup of reset_usb_boot');
      } else {
        demand(first === 0 && second === 0, 'arguments of reset_usb_boot');
        this.end('bootloader');
      }
    };
  }

  addWatchdog() {
    const watchdog = /** @type {any} */ (this.chip.peripherals[0x40058]);
    watchdog.onWatchdogTrigger = () => {
      watchdog.alarm.enable = false;
      demand(this.written.get(0x40010008) === 0x1fffc, 'the watchdog would not reset the pins');
      this.end('watchdog');
    };
  }

  /** @param {'watchdog' | 'bootloader'} reason */
  end(reason) {
    this.ended = reason;
    this.attention = true;
  }

  watchRegisters() {
    for (const [key, block] of Object.entries(this.chip.peripherals)) {
      const write = block.writeUint32.bind(block);
      block.writeUint32 = (offset, value) => {
        this.checkWrite(Number(key), offset, value);
        const address = Number(key) * 0x1000 + offset;
        this.written.set(address, value >>> 0);
        if (address !== TIMER_DBGPAUSE) write(offset, value); // which rp2040js lacks
      };
    }
  }

  /**
   * @param {number} base
   * @param {number} offset
   * @param {number} value
   */
  checkWrite(base, offset, value) {
    const bit = RESET_BITS.get(base);
    if (bit !== undefined) {
      demand(!(this.chip.readUint32(0x4000c000) & (1 << bit)), `block ${bit} is in reset`);
    }
    if (base === 0x40054 && offset === 0x10) {
      demand(this.written.get(TIMER_DBGPAUSE) === 0, "a debugger would stop VPP's deadline");
    }
    if (base === 0x4000c && offset === 0) {
      const released = this.chip.readUint32(0x4000c000) & ~value;
      demand(!(value & QSPI_RESETS), 'the flash pins are being reset');
      demand(!(released & 1) || this.runsAt48Mhz(0x40008060), 'the ADC has no clock');
      demand(!(released & (1 << 24)) || this.runsAt48Mhz(0x40008054), 'USB has no clock');
      if (released & (1 << 21)) {
        demand(this.chip.clocks.refFreq === 12e6, 'clk_ref is not the crystal');
        demand(this.written.get(0x4005802c) === (0x200 | 12), 'the timer has no 1 us tick');
        demand(this.isOn(0x40028000) && this.chip.clkSys === 125e6, 'clk_sys is not 125 MHz');
      }
    }
  }

  /** @param {number} pll */
  isOn(pll) {
    const crystal = this.written.get(0x40024000) === 0xfabaa0;
    const vco = 12 * this.chip.readUint32(pll + 8);
    return crystal && (this.chip.readUint32(pll + 4) & 0x29) === 0 && vco >= 750 && vco <= 1600;
  }

  /** @param {number} control */
  runsAt48Mhz(control) {
    return this.isOn(0x4002c000) && this.chip.pllUsb.frequency === 48e6 &&
      this.written.get(control) === 0x800 && this.written.get(control + 4) === 0x100;
  }

  /**
   * Runs until the time, or until something asks for attention.
   * @param {number} until in nanoseconds
   */
  run(until) {
    const { clock, chip: { core } } = this;
    const end = until - this.startedAt;
    this.attention = this.ended !== '';
    while (!this.attention && clock.nanos < end) {
      if (core.waiting && !core.interruptsUpdated) {
        // Never by nothing: that would not pass an alarm that is due at this very moment.
        clock.tick(Math.max(1, Math.min(clock.nanosToNextAlarm, end - clock.nanos)));
      } else if (core.waiting) {
        core.waiting = !core.checkForInterrupts();
      } else {
        clock.tick(8 * core.executeInstruction());
      }
    }
  }

  /**
   * Strands the main loop, as a bug would.
   * @param {boolean} deaf to interrupts too
   */
  hang(deaf) {
    const { chip } = this;
    while (chip.core.IPSR !== 0) this.run(this.now + 1000);
    chip.writeUint32(SPARE_RAM, 0xe7fdbf30); // wfi, for ever
    chip.core.PC = SPARE_RAM;
    if (deaf) chip.writeUint32(0xe000e180, -1);
  }

  fault() {
    this.chip.core.waiting = false;
    this.chip.core.exceptionEntry(3);
  }
}
