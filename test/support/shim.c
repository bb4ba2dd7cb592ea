/*
 * A PKCS#11 module in front of SoftHSM that behaves as real cards and their middleware do.
 * Each file in the folder SHIM_FOLDER is a setting, read at every call; shim.ts lists them.
 */
#include <dlfcn.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "pkcs11.h"

#define MAX_TRIES 3
#define ENTER(name)                \
  do {                             \
    CK_RV fault = enter(name);     \
    if (fault) return fault;       \
  } while (0)

static CK_FUNCTION_LIST real, shim;
static char value[1024];

static FILE *file(const char *name, const char *mode) {
  char path[1024];
  snprintf(path, sizeof path, "%s/%s", getenv("SHIM_FOLDER"), name);
  return fopen(path, mode);
}

/* Whether the setting exists; its text is left in `value`. */
static int setting(const char *name) {
  FILE *in = file(name, "r");
  if (!in) return 0;
  value[fread(value, 1, sizeof value - 1, in)] = 0;
  fclose(in);
  return 1;
}

static void put(const char *name, const char *mode, const char *format, ...) {
  FILE *out = file(name, mode);
  if (!out) return;
  va_list arguments;
  va_start(arguments, format);
  vfprintf(out, format, arguments);
  va_end(arguments);
  fclose(out);
}

static void unset(const char *name) {
  char path[1024];
  snprintf(path, sizeof path, "%s/%s", getenv("SHIM_FOLDER"), name);
  unlink(path);
}

static int names(const char *name, const char *function) {
  return setting(name) && strcspn(value, " ") == strlen(function) && !strncmp(value, function, strlen(function));
}

static int hidden(CK_MECHANISM_TYPE mechanism) {
  char word[32];
  snprintf(word, sizeof word, "[%lu]", mechanism);
  return setting("hide") && strstr(value, word);
}

static CK_RV enter(const char *function) {
  put("log", "a", "%s\n", function);
  if (names("crash", function)) raise(SIGSEGV);
  while (names("hang", function)) sleep(1000);
  if (names("pullAt", function)) put("removed", "w", "");
  if (names("fail", function)) return strtoul(value + strlen(function), NULL, 0);
  /* Not the code that the standard has for it: real modules often give this one. */
  return setting("removed") && strcmp(function, "C_GetSlotList") && strcmp(function, "C_Initialize") ? CKR_DEVICE_ERROR : CKR_OK;
}

static CK_RV initialize(CK_VOID_PTR arguments) {
  puts("Card middleware 1.0 starting");
  fflush(stdout);
  put("process", "w", "%d %s", getpid(), getenv("SEALWRIGHT_SECRET") ? "has-secret" : "");
  ENTER("C_Initialize");
  return real.C_Initialize(arguments);
}

static CK_RV getSlotList(CK_BBOOL present, CK_SLOT_ID_PTR slots, CK_ULONG_PTR count) {
  ENTER("C_GetSlotList");
  CK_RV result = real.C_GetSlotList(present, slots, count);
  if (present && setting("removed")) *count = 0;
  return result;
}

static CK_RV getSlotInfo(CK_SLOT_ID slot, CK_SLOT_INFO_PTR info) {
  CK_RV result = real.C_GetSlotInfo(slot, info);
  info->flags |= CKF_HW_SLOT | CKF_REMOVABLE_DEVICE;
  if (setting("reader")) strncpy((char *)info->slotDescription, value, sizeof info->slotDescription);
  return result;
}

static CK_RV getTokenInfo(CK_SLOT_ID slot, CK_TOKEN_INFO_PTR info) {
  ENTER("C_GetTokenInfo");
  CK_RV result = real.C_GetTokenInfo(slot, info);
  if (setting("pinPad")) info->flags |= CKF_PROTECTED_AUTHENTICATION_PATH;
  if (setting("readOnly")) info->flags |= CKF_WRITE_PROTECTED;
  if (setting("noLogin") || setting("noLoginFlag")) info->flags &= ~CKF_LOGIN_REQUIRED;
  if (setting("mustChange")) info->flags |= CKF_USER_PIN_TO_BE_CHANGED;
  if (setting("serial")) strncpy((char *)info->serialNumber, value, sizeof info->serialNumber);
  info->flags &= ~CKF_USER_PIN_COUNT_LOW;
  int tries = setting("tries") ? atoi(value) : MAX_TRIES;
  if (tries < MAX_TRIES) info->flags |= CKF_USER_PIN_COUNT_LOW;
  if (tries < 2) info->flags |= tries == 1 ? CKF_USER_PIN_FINAL_TRY : CKF_USER_PIN_LOCKED;
  return result;
}

static CK_RV getMechanismList(CK_SLOT_ID slot, CK_MECHANISM_TYPE_PTR list, CK_ULONG_PTR count) {
  ENTER("C_GetMechanismList");
  CK_MECHANISM_TYPE all[256];
  CK_ULONG total = 256;
  CK_RV result = real.C_GetMechanismList(slot, all, &total);
  *count = 0;
  for (CK_ULONG index = 0; result == CKR_OK && index < total; index++) {
    if (hidden(all[index])) continue;
    if (list) list[*count] = all[index];
    ++*count;
  }
  return result;
}

static CK_RV getMechanismInfo(CK_SLOT_ID slot, CK_MECHANISM_TYPE type, CK_MECHANISM_INFO_PTR info) {
  return CKR_FUNCTION_FAILED;
}

static CK_RV openSession(CK_SLOT_ID slot, CK_FLAGS flags, CK_VOID_PTR data, CK_NOTIFY notify, CK_SESSION_HANDLE_PTR session) {
  ENTER("C_OpenSession");
  if ((flags & CKF_RW_SESSION) && setting("readOnly")) return CKR_TOKEN_WRITE_PROTECTED;
  CK_RV result = real.C_OpenSession(slot, flags, data, notify, session);
  if (result == CKR_OK && setting("noLogin")) real.C_Login(*session, CKU_USER, (CK_UTF8CHAR_PTR)value, strlen(value));
  return result;
}

static CK_RV login(CK_SESSION_HANDLE session, CK_USER_TYPE user, CK_UTF8CHAR_PTR given, CK_ULONG length) {
  ENTER(user == CKU_CONTEXT_SPECIFIC ? "C_Login(context)" : "C_Login");
  if (user == CKU_SO) return real.C_Login(session, user, given, length);
  char pin[sizeof value];
  snprintf(pin, sizeof pin, "%.*s", (int)length, given ? (char *)given : "");
  /* As in OpenSC: only a null pointer means the pad. An empty PIN goes to the card, and is a wrong one. */
  if (!given) {
    if (!setting("pinPad")) return CKR_ARGUMENTS_BAD;
    strcpy(pin, value);
  } else if (length == 0) {
    strcpy(pin, "empty, and padded");
  }
  if (user == CKU_CONTEXT_SPECIFIC && setting("keyPin")) {
    char *cardPin = strchr(value, ' ');
    *cardPin++ = 0;
    strcpy(pin, strcmp(pin, value) ? "not the key's PIN" : cardPin);
  }
  int tries = setting("tries") ? atoi(value) : MAX_TRIES;
  if (tries == 0) return CKR_PIN_LOCKED;
  CK_RV result = real.C_Login(session, user, (CK_UTF8CHAR_PTR)pin, strlen(pin));
  if (result == CKR_OK) put("tries", "w", "%d", MAX_TRIES);
  if (result == CKR_PIN_INCORRECT) put("tries", "w", "%d", tries - 1);
  return result;
}

static CK_RV setPin(CK_SESSION_HANDLE session, CK_UTF8CHAR_PTR old, CK_ULONG oldLength, CK_UTF8CHAR_PTR pin, CK_ULONG length) {
  ENTER("C_SetPIN");
  CK_RV result = real.C_SetPIN(session, old, oldLength, pin, length);
  if (result == CKR_OK) unset("mustChange");
  return result;
}

static CK_RV initPin(CK_SESSION_HANDLE session, CK_UTF8CHAR_PTR pin, CK_ULONG length) {
  ENTER("C_InitPIN");
  CK_RV result = real.C_InitPIN(session, pin, length);
  if (result == CKR_OK) unset("tries");
  return result;
}

static CK_RV logout(CK_SESSION_HANDLE session) {
  ENTER("C_Logout");
  return real.C_Logout(session);
}

static CK_RV createObject(CK_SESSION_HANDLE session, CK_ATTRIBUTE_PTR attributes, CK_ULONG count, CK_OBJECT_HANDLE_PTR object) {
  ENTER("C_CreateObject");
  return real.C_CreateObject(session, attributes, count, object);
}

static CK_RV signInit(CK_SESSION_HANDLE session, CK_MECHANISM_PTR mechanism, CK_OBJECT_HANDLE key) {
  ENTER("C_SignInit");
  if (hidden(mechanism->mechanism)) return CKR_MECHANISM_INVALID;
  put("mechanism", "w", "%lu", mechanism->mechanism);
  return real.C_SignInit(session, mechanism, key);
}

static CK_RV sign(CK_SESSION_HANDLE session, CK_BYTE_PTR data, CK_ULONG length, CK_BYTE_PTR signature, CK_ULONG_PTR size) {
  ENTER("C_Sign");
  if (setting("mustChange")) return CKR_USER_NOT_LOGGED_IN;
  if (setting("maxInput") && length > strtoul(value, NULL, 0)) return CKR_DATA_LEN_RANGE;
  return real.C_Sign(session, data, length, signature, size);
}

CK_RV C_GetFunctionList(CK_FUNCTION_LIST_PTR_PTR list) {
  CK_C_GetFunctionList next = dlsym(dlopen(REAL_MODULE, RTLD_NOW), "C_GetFunctionList");
  next(list);
  shim = real = **list;
  shim.C_Initialize = initialize;
  shim.C_GetSlotList = getSlotList;
  shim.C_GetSlotInfo = getSlotInfo;
  shim.C_GetTokenInfo = getTokenInfo;
  shim.C_GetMechanismList = getMechanismList;
  shim.C_GetMechanismInfo = getMechanismInfo;
  shim.C_OpenSession = openSession;
  shim.C_Login = login;
  shim.C_SetPIN = setPin;
  shim.C_InitPIN = initPin;
  shim.C_Logout = logout;
  shim.C_CreateObject = createObject;
  shim.C_SignInit = signInit;
  shim.C_Sign = sign;
  *list = setting("instances") ? memcpy(malloc(sizeof shim), &shim, sizeof shim) : &shim;
  return CKR_OK;
}
