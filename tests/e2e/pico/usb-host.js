// A full-speed USB host that works the device controller's RAM token by token, and checks what
// silicon would trip over: addresses, data toggles, and how buffers are handed over.
import { demand } from './mcu.js';

const FULL = 1 << 15;
const DATA1 = 1 << 13;
const STALL = 1 << 11;
const AVAILABLE = 1 << 10;
const USB = 0x50110000;

const BYTE_NS = 8000 / 12;
// Token, handshake, CRC and gaps, in byte times (USB 2.0, table 5-9).
const OVERHEAD_BYTES = 13;
// Assumed: from a program's call to the first token, and back.
const TRANSFER_LATENCY_NS = 125_000;

/** Ends a transfer; the message is the word that the test is told. */
export class TransferEnd extends Error {}

export class UsbHost {
  /**
   * @param {import('./mcu.js').Mcu} mcu
   * @param {(until: number) => void} run runs the board until then, or until it wants attention
   */
  constructor(mcu, run) {
    this.mcu = mcu;
    this.run = run;
    this.ram = mcu.chip.usbDPRAMView;
    this.controller = /** @type {any} */ (mcu.chip.usbCtrl);
    this.address = 0;
    this.deadline = 0;
    this.abandoned = false;
    /** By slot: twice the endpoint's number, plus one for OUT. */
    this.toggles = new Array(32).fill(false);
    /** @type {Map<number, {value: number, at: number}>} */
    this.lastWrites = new Map();
    mcu.chip.usbCtrl.DPRAMUpdated = (offset, value) => this.onWrite(offset, value);
  }

  /**
   * @param {number} offset
   * @param {number} value
   */
  onWrite(offset, value) {
    if (offset < 0x80 || offset >= 0x100) return;
    const last = this.lastWrites.get(offset);
    if (value & AVAILABLE) {
      demand(last?.value === (value & ~AVAILABLE) && this.mcu.now - last.at >= 12 * 8,
        'AVAILABLE must follow the rest of a buffer control word by 12 cycles');
    }
    this.lastWrites.set(offset, { value, at: this.mcu.now });
    this.mcu.attention = true;
  }

  get attached() {
    const { written } = this.mcu;
    if (!((written.get(USB + 0x4c) ?? 0) & (1 << 16))) return false;
    demand(written.get(USB + 0x74) === 9, 'USB is not connected to its pins');
    demand(written.get(USB + 0x78) === 12, 'VBUS detection is not overridden');
    demand(written.get(USB + 0x40) === 1, 'the USB controller is not on');
    return true;
  }

  /** @param {number} ns */
  spend(ns) {
    const until = this.mcu.now + ns;
    while (this.mcu.now < until) this.run(until);
  }

  /** @param {number} bit of SIE_STATUS */
  signal(bit) {
    this.controller.sieStatus |= 1 << bit;
    this.controller.sieStatusUpdated();
  }

  busReset() {
    this.address = 0;
    this.signal(19);
    this.spend(10e6);
  }

  suspend() {
    // rp2040js does not know that a write clears this bit.
    const write = this.controller.writeUint32;
    this.controller.writeUint32 = (/** @type {number} */ offset, /** @type {number} */ value) => {
      if (offset === 0x50) this.controller.sieStatus &= ~(value & 0x10);
      write(offset, value);
    };
    this.signal(4);
    this.spend(10e6);
    this.controller.writeUint32 = write;
  }

  /** @param {number} slot */
  controlWord(slot) {
    return this.ram.getUint32(0x80 + 4 * slot, true);
  }

  /** @param {number} slot */
  bufferOffset(slot) {
    if (slot < 2) {
      demand(this.mcu.chip.readUint32(USB + 0x4c) & (1 << 29), 'endpoint 0 reports no buffers');
      return 0x100;
    }
    const control = this.ram.getUint32(4 * slot, true);
    const offset = control & 0xffff;
    demand(control >>> 26 === 0b101010, 'not an open, single-buffered bulk endpoint');
    demand(offset >= 0x180 && offset % 64 === 0, 'a misplaced buffer');
    return offset;
  }

  /**
   * Is refused until the endpoint has a buffer, and returns its control word.
   * @param {number} slot
   * @param {number} wasted the bytes that a refused attempt sends in vain
   */
  awaitBuffer(slot, wasted) {
    if (this.mcu.chip.readUint32(USB) !== this.address) throw new TransferEnd('timeout');
    if (!(this.controlWord(slot) & (AVAILABLE | STALL))) {
      this.spend((wasted + OVERHEAD_BYTES) * BYTE_NS);
    }
    while (!(this.controlWord(slot) & (AVAILABLE | STALL))) {
      if (this.mcu.now >= this.deadline) throw new TransferEnd('timeout');
      this.run(this.deadline);
    }
    const word = this.controlWord(slot);
    if (word & STALL) {
      demand(slot >= 2 || this.controller.epStallArm & (1 << slot), 'EP_STALL_ARM is not set');
      throw new TransferEnd('stall');
    }
    demand(Boolean(word & DATA1) === this.toggles[slot], `wrong data toggle in slot ${slot}`);
    demand(Boolean(word & FULL) === (slot % 2 === 0), `wrong FULL bit in slot ${slot}`);
    return word;
  }

  /**
   * @param {number} slot
   * @param {number} word
   */
  complete(slot, word) {
    this.toggles[slot] = !this.toggles[slot];
    this.ram.setUint32(0x80 + 4 * slot, word & ~AVAILABLE, true);
    this.controller.indicateBufferReady(slot >> 1, slot % 2 === 1);
  }

  /**
   * @param {number} endpoint
   * @param {Uint8Array} packet
   */
  packetOut(endpoint, packet) {
    const slot = 2 * endpoint + 1;
    const word = this.awaitBuffer(slot, packet.length);
    demand(packet.length <= (word & 0x3ff), 'an OUT buffer is too small');
    this.spend((packet.length + OVERHEAD_BYTES) * BYTE_NS);
    this.mcu.chip.usbDPRAM.set(packet, this.bufferOffset(slot));
    this.complete(slot, (word & ~0x3ff) | FULL | packet.length);
  }

  /** @param {number} endpoint */
  packetIn(endpoint) {
    const slot = 2 * endpoint;
    const word = this.awaitBuffer(slot, 0);
    const offset = this.bufferOffset(slot);
    demand(endpoint === 0 || (word & 0x3ff) <= 50, 'erratum E15: an IN packet of over 50 bytes');
    this.spend(((word & 0x3ff) + OVERHEAD_BYTES) * BYTE_NS);
    const packet = this.mcu.chip.usbDPRAM.slice(offset, offset + (word & 0x3ff));
    this.complete(slot, word & ~FULL);
    return packet;
  }

  /** @param {number} timeoutMs */
  begin(timeoutMs) {
    this.deadline = this.mcu.now + timeoutMs * 1e6;
    this.spend(TRANSFER_LATENCY_NS);
  }

  /**
   * @param {number} endpoint
   * @param {number} packetSize
   * @param {Uint8Array} data
   */
  write(endpoint, packetSize, data) {
    for (let at = 0; at < data.length; at += packetSize) {
      this.packetOut(endpoint, data.subarray(at, at + packetSize));
    }
  }

  /**
   * @param {number} endpoint
   * @param {number} packetSize
   * @param {number} size
   */
  read(endpoint, packetSize, size) {
    const packets = [];
    for (let left = size; left > 0;) {
      const packet = this.packetIn(endpoint);
      demand(packet.length <= packetSize, 'a packet is larger than its endpoint allows');
      if (packet.length > left) throw new TransferEnd('overflow');
      packets.push(packet);
      left = packet.length < packetSize ? 0 : left - packet.length;
    }
    return Buffer.concat(packets);
  }

  /**
   * @param {Buffer} setup
   * @param {string} [cut] after one packet: 'status' goes on to that stage, 'abandon' just stops
   */
  control(setup, cut) {
    if (this.mcu.chip.readUint32(USB) !== this.address) throw new TransferEnd('timeout');
    const size = setup.readUInt16LE(6);
    // The first IN token can come before the firmware has seen the request.
    demand(this.abandoned || !(this.controlWord(0) & AVAILABLE), 'endpoint 0 offers stale data');
    this.abandoned = cut === 'abandon';
    this.controller.epStallArm = 0;
    this.toggles[0] = this.toggles[1] = true;
    this.mcu.chip.usbCtrl.sendSetupPacket(setup);
    this.spend(200_000);

    if (size > 0 && setup[0] & 0x80) {
      const data = this.read(0, 64, cut ? 64 : size);
      if (!this.abandoned) this.packetOut(0, new Uint8Array());
      return data;
    }
    this.write(0, 64, new Uint8Array(size));
    demand(this.mcu.chip.readUint32(USB) === this.address, 'the address changed too early');
    demand(this.packetIn(0).length === 0, 'data in a status stage');
    this.follow(setup);
    return Buffer.alloc(0);
  }

  /**
   * What a request changes at the host's end.
   * @param {Buffer} setup
   */
  follow(setup) {
    const [type, request, value, , index] = setup;
    if (type === 0 && request === 5) {
      this.address = value;
      this.spend(2e6);
    } else if ((type === 0 && request === 9) || (type === 1 && request === 11)) {
      this.toggles.fill(false);
    } else if (type === 2 && request === 1) {
      this.toggles[2 * (index & 15) + (index & 0x80 ? 0 : 1)] = false;
    }
  }
}
