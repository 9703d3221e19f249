/* Go's runtime takes random bytes from ProcessPrng, which Wine 8 lacks. */
#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE buffer, SIZE_T length)
{
	return length <= MAXDWORD && RtlGenRandom(buffer, (ULONG)length);
}
