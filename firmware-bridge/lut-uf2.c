/* A build tool: seals the second stage of a flash image with its CRC, and writes the image as
 * UF2 to standard output. It uses plain C, so that a cross build needs no native libraries. */
#include <stdio.h>
#include <string.h>

#include "firmware-bridge/lut-protocol.h"

#define FLASH_START 0x10000000U
#define PAGE_SIZE 256U
#define BLOCK_SIZE 512U
#define BOOT2_CHECKED 252U
#define HAS_FAMILY 0x2000U
#define FAMILY_RP2040 0xE48BFF56U

/* The firmware is copied to RAM, so it cannot be larger. */
static uint8_t image[256 * 1024];

/* CRC-32/MPEG-2, which is what the boot ROM checks. */
static uint32_t boot2_crc(void)
{
    uint32_t crc = ~0U;
    for (size_t i = 0; i < BOOT2_CHECKED; i++) {
        crc ^= (uint32_t)image[i] << 24;
        for (int bit = 0; bit < 8; bit++)
            crc = crc << 1 ^ (crc >> 31 ? 0x04C11DB7U : 0);
    }
    return crc;
}

static void write_block(uint32_t number, uint32_t count)
{
    const uint32_t header[] = {
        0x0A324655, 0x9E5D5157, HAS_FAMILY, FLASH_START + number * PAGE_SIZE,
        PAGE_SIZE,  number,     count,      FAMILY_RP2040,
    };
    uint8_t block[BLOCK_SIZE] = {0};
    for (size_t i = 0; i < sizeof header / sizeof header[0]; i++)
        lut_wire_put32(block + 4 * i, header[i]);
    memcpy(block + sizeof header, image + number * PAGE_SIZE, PAGE_SIZE);
    lut_wire_put32(block + BLOCK_SIZE - 4, 0x0AB16F30);
    fwrite(block, 1, sizeof block, stdout);
}

int main(int argc, char **argv)
{
    FILE *input = argc == 2 ? fopen(argv[1], "rb") : NULL;
    size_t size = 0;
    if (input != NULL) {
        size = fread(image, 1, sizeof image, input);
        fclose(input);
    }
    if (size <= PAGE_SIZE || size == sizeof image) {
        fputs("usage: lut-uf2 IMAGE >UF2, with an image of more than 256 bytes and less than "
              "256 KB\n",
              stderr);
        return 2;
    }
    lut_wire_put32(image + BOOT2_CHECKED, boot2_crc());
    uint32_t count = (uint32_t)(size + PAGE_SIZE - 1) / PAGE_SIZE;
    for (uint32_t number = 0; number < count; number++)
        write_block(number, count);
    return fflush(stdout) != 0 || ferror(stdout);
}
