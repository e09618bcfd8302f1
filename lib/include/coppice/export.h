/* Marks what the shared library exports. */
#ifndef COPPICE_EXPORT_H
#define COPPICE_EXPORT_H

#if defined(__GNUC__)
#define COPPICE_API __attribute__((visibility("default")))
#else
#define COPPICE_API
#endif

#endif
