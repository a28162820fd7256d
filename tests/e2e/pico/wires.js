// The wires between the Pico and the fixture: turns SPI edges into words, times them, and can
// record them for another decoder.
import { writeFileSync } from 'node:fs';
import { GPIOPinState } from 'rp2040js';

import { demand } from './mcu.js';

const [BS, POWER, DC, CS, SCK, SDA, RESET, BUSY, BUTTON] = [6, 7, 8, 9, 10, 11, 12, 13, 16];
// The outputs whose every change the fixture is told: also the three lights, and VPP.
const SLOW_PINS = [BS, POWER, RESET, 17, 18, 19, 22];
const RECORDED = { cs: CS, sck: SCK, sda: SDA, dc: DC };
// A load sees the pins as they were this long before.
const SYNCHRONISER_NS = 16;
// Conversions that follow each other this closely read the same.
const SAME_SAMPLE_NS = 40_000;
// One conversion in so many fails, and says so.
const CONVERSIONS_PER_ERROR = 13;

/**
 * What the fixture answers: a value (-1 from a read that nothing drives), the level of BUSY
 * (-1 if nothing drives it), and when to ask again (0 for never).
 * @typedef {{value: number, busy: number, next: number}} Answer
 */

export class Wires {
  /**
   * @param {import('./mcu.js').Mcu} mcu
   * @param {(question: string) => Answer} fixture
   */
  constructor(mcu, fixture) {
    this.mcu = mcu;
    /** @type {(question: string) => Answer} */
    this.fixture = fixture;
    this.gpio = mcu.chip.gpio;
    this.alarm = mcu.clock.createAlarm(() => this.ask('time'));
    /** @type {Record<string, number>} the shortest of each interval, in nanoseconds */
    this.shortest = {};
    /** @type {string[] | undefined} */
    this.recording = undefined;
    this.busy = -1;
    this.slowPins = 0;
    this.bits = 0;
    this.word = 0;
    /** @type {number | undefined} the byte that the controller is sending */
    this.answer = undefined;
    this.drivenSinceFall = false;
    this.at = { select: 0, deselect: 0, rise: 0, fall: 0, data: 0 };
    this.sample = { channel: -1, at: 0, value: 0 };

    for (const pin of SLOW_PINS) this.gpio[pin].addListener(() => this.onSlowPin());
    this.gpio[CS].addListener(() => this.onSelect());
    this.gpio[SCK].addListener(() => this.onClock());
    this.gpio[SDA].addListener(() => this.onData());
    this.gpio[DC].addListener(() => this.record(DC, this.isHigh(DC)));
    this.gpio[BUSY].addListener(() => this.updateBusy());
    const load = mcu.chip.sio.readUint32.bind(mcu.chip.sio);
    mcu.chip.sio.readUint32 = (offset) => {
      if (offset === 4 && this.answer !== undefined && this.isHigh(SCK)) {
        this.time('read_access', Math.max(this.at.fall, this.at.select) + SYNCHRONISER_NS);
      }
      return load(offset);
    };
    mcu.chip.adc.onADCRead = (channel) => this.convert(channel);
    const complete = mcu.chip.adc.completeADCRead.bind(mcu.chip.adc);
    let conversions = 0;
    mcu.chip.adc.completeADCRead = (value) => {
      const fails = ++conversions % CONVERSIONS_PER_ERROR === 0;
      complete(fails ? 0 : value, fails);
    };
    this.press(false);
    this.ask('pins 0');
  }

  /** @param {number} pin */
  isHigh(pin) {
    return this.gpio[pin].value === GPIOPinState.High;
  }

  /** @param {boolean} down */
  press(down) {
    this.gpio[BUTTON].setInputValue(!down);
  }

  /** @param {string} question */
  ask(question) {
    const { value, busy, next } = this.fixture(`${Math.round(this.mcu.now)} ${question}`);
    this.busy = busy;
    this.updateBusy();
    if (next > 0) this.alarm.schedule(Math.max(1, next - this.mcu.now));
    else this.alarm.cancel();
    return value;
  }

  updateBusy() {
    const pin = this.gpio[BUSY];
    const level = this.busy < 0 ? pin.pullupEnabled : this.busy > 0;
    if (level !== pin.inputValue) pin.setInputValue(level);
  }

  /** @param {number} channel */
  convert(channel) {
    const { adc } = this.mcu.chip;
    const pad = this.gpio[26 + channel];
    demand(!pad.inputEnable && pad.outputDisable, 'an analogue pin is digital too');
    demand(channel === 1 || !(pad.pulldownEnabled || pad.pullupEnabled), 'a divider is loaded');
    if (channel !== this.sample.channel || this.mcu.now - this.sample.at > SAME_SAMPLE_NS) {
      this.sample = { channel, at: this.mcu.now, value: this.ask(`adc ${channel}`) };
    }
    adc.channelValues[channel] = this.sample.value;
    adc.currentChannel = channel;
    adc.sampleAlarm.schedule(2000);
  }

  onSlowPin() {
    const pins = SLOW_PINS.reduce((mask, pin) => mask | (Number(this.isHigh(pin)) << pin), 0);
    if (!this.isHigh(POWER)) {
      const feeding = [BS, DC, CS, SCK, SDA, RESET].some((pin) => this.isHigh(pin));
      demand(!feeding && !this.gpio[SDA].pullupEnabled, 'a line is high with the panel off');
    }
    if (pins !== this.slowPins) this.ask(`pins ${pins}`);
    this.slowPins = pins;
  }

  /**
   * @param {string} name
   * @param {number} since
   */
  time(name, since) {
    const span = this.mcu.now - since;
    if (!(this.shortest[name] <= span)) this.shortest[name] = span;
  }

  onSelect() {
    this.record(CS, this.isHigh(CS));
    demand(!this.isHigh(SCK), 'CS moved with SCK high');
    if (this.isHigh(CS)) {
      demand(this.bits === 0, `CS rose after ${this.bits} bits`);
      if (this.at.fall > this.at.select) this.time('cs_hold', this.at.fall);
      this.answer = undefined;
      this.at.deselect = this.mcu.now;
    } else {
      this.at.select = this.mcu.now;
    }
  }

  onData() {
    if (!this.gpio[SDA].outputEnable) return;
    demand(this.answer === undefined, 'contention: SDA is driven during a read');
    this.drivenSinceFall = true;
    this.record(SDA, this.isHigh(SDA));
    if (this.at.rise > 0) this.time('data_hold', this.at.rise);
    this.at.data = this.mcu.now;
  }

  onClock() {
    const high = this.isHigh(SCK);
    if (!high && this.at.rise === 0) return;
    demand(!this.isHigh(CS), 'SCK moved without CS');
    if (high) this.onRise();
    else this.onFall();
    this.record(SCK, high);
  }

  get kind() {
    return this.answer === undefined ? 'write' : 'read';
  }

  onFall() {
    this.time(`${this.kind}_high`, this.at.rise);
    this.drivenSinceFall = this.gpio[SDA].outputEnable;
    this.at.fall = this.mcu.now;
  }

  onRise() {
    const width = this.isHigh(BS) ? 9 : 8;
    const sda = this.gpio[SDA];
    const isData = () => (width === 9 ? this.word >> (this.bits - 1) === 1 : this.isHigh(DC));
    if (this.bits === width - 8 && !sda.outputEnable) {
      demand(isData(), 'a read with D/C low');
      demand(!this.drivenSinceFall, 'contention: SDA was driven when the controller could start');
      const byte = this.ask('read');
      this.answer = byte >= 0 ? byte : Number(sda.pullupEnabled) * 0xff;
    }
    this.timeRise();

    let bit = this.isHigh(SDA);
    if (this.answer === undefined) {
      demand(sda.outputEnable, 'SDA floats in a write');
    } else {
      bit = Boolean((this.answer >> (width - 1 - this.bits)) & 1);
      sda.setInputValue(bit);
      this.record(SDA, bit, -8);
    }
    this.word = (this.word << 1) | Number(bit);
    if (++this.bits < width) return;
    if (this.answer === undefined) this.ask(`${isData() ? 'data' : 'command'} ${this.word & 0xff}`);
    this.bits = this.word = 0;
  }

  timeRise() {
    const { at, kind } = this;
    if (at.select > at.rise) {
      this.time(`${kind}_cs_setup`, at.select);
      this.time(`${kind}_cs_high`, at.deselect + this.mcu.now - at.select);
    } else {
      this.time(`${kind}_period`, at.rise);
      this.time(`${kind}_low`, at.fall);
    }
    if (kind === 'write') this.time('data_setup', at.data);
    at.rise = this.mcu.now;
  }

  /**
   * @param {number} pin
   * @param {boolean} level
   * @param {number} shift in nanoseconds
   */
  record(pin, level, shift = 0) {
    this.recording?.push(`#${Math.round(this.mcu.now + shift)}\n${Number(level)}p${pin}`);
  }

  startRecording() {
    this.recording = [];
    for (const pin of Object.values(RECORDED)) this.record(pin, this.isHigh(pin));
  }

  /** @param {string} path */
  saveRecording(path) {
    const names = Object.entries(RECORDED).map(([name, pin]) => `$var wire 1 p${pin} ${name} $end`);
    const lines = ['$timescale 1 ns $end', ...names, '$enddefinitions $end'];
    writeFileSync(path, `${lines.concat(this.recording ?? []).join('\n')}\n`);
  }
}
