/* Fits both of QEMU's boards. For a real one, take the figures from its data sheet. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 256K
  RAM : ORIGIN = 0x20000000, LENGTH = 16K
}
