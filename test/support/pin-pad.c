/*
 * Adds a PIN pad (PC/SC part 10) to the virtual reader's driver, which this is linked against for everything else.
 * Line N of the file PAD_KEYS is what the holder types at the Nth prompt; the last line stays. Each prompt adds a byte
 * to PAD_PROMPTS.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <ifdhandler.h>
#include <reader.h>

#define CONTROL_VERIFY 0x42330006
#define CONTROL_MODIFY 0x42330007
#define HEADER_BYTES 5
#define PIN_BYTES 12
#define LINE_BYTES 32

enum { ENTERED = 0, TIMED_OUT = 0x6400, CANCELLED = 0x6401, ENTRIES_DIFFER = 0x6402 };

static int prompt(char typed[LINE_BYTES]) {
  FILE *prompts = fopen(getenv("PAD_PROMPTS"), "a");
  fputc('.', prompts);
  long count = ftell(prompts);
  fclose(prompts);

  strcpy(typed, "timeout");
  FILE *keys = fopen(getenv("PAD_KEYS"), "r");
  while (count-- > 0 && fscanf(keys, "%12s", typed) == 1) continue;
  fclose(keys);
  if (strcmp(typed, "timeout") == 0) return TIMED_OUT;
  return strcmp(typed, "cancel") == 0 ? CANCELLED : ENTERED;
}

/* The command arrives with each PIN's place filled with padding. */
static int enter(unsigned char *place, int twice) {
  char typed[LINE_BYTES], again[LINE_BYTES];
  int status = prompt(typed);
  if (status == ENTERED && twice) status = prompt(again);
  if (status != ENTERED) return status;
  if (twice && strcmp(typed, again) != 0) return ENTRIES_DIFFER;
  memcpy(place, typed, strlen(typed));
  return ENTERED;
}

RESPONSECODE IFDHControl(DWORD lun, DWORD code, PUCHAR request, DWORD requestSize, PUCHAR reply, DWORD replyRoom,
                         LPDWORD replySize) {
  static const unsigned char features[] = {FEATURE_VERIFY_PIN_DIRECT, 4, 0x42, 0x33, 0, 6,
                                           FEATURE_MODIFY_PIN_DIRECT, 4, 0x42, 0x33, 0, 7};
  unsigned char *command;
  DWORD commandSize;
  int status = ENTERED;
  *replySize = 0;

  if (code == CM_IOCTL_GET_FEATURE_REQUEST) {
    memcpy(reply, features, *replySize = sizeof features);
    return IFD_SUCCESS;
  } else if (code == CONTROL_VERIFY) {
    PIN_VERIFY_STRUCTURE *verify = (PIN_VERIFY_STRUCTURE *)request;
    command = verify->abData;
    commandSize = verify->ulDataLength;
    status = enter(command + HEADER_BYTES, 0);
  } else if (code == CONTROL_MODIFY) {
    PIN_MODIFY_STRUCTURE *modify = (PIN_MODIFY_STRUCTURE *)request;
    const int CONFIRM_NEW = 1, ASK_OLD = 2;
    command = modify->abData;
    commandSize = modify->ulDataLength;
    if (modify->bConfirmPIN & ASK_OLD) status = enter(command + HEADER_BYTES, 0);
    if (status == ENTERED) status = enter(command + commandSize - PIN_BYTES, modify->bConfirmPIN & CONFIRM_NEW);
  } else {
    return IFD_ERROR_NOT_SUPPORTED;
  }

  if (status != ENTERED) {
    reply[0] = status >> 8;
    reply[1] = status & 0xff;
    *replySize = 2;
    return IFD_SUCCESS;
  }
  SCARD_IO_HEADER protocol = {1, 0};
  *replySize = replyRoom;
  return IFDHTransmitToICC(lun, protocol, command, commandSize, reply, replySize, &protocol);
}
