using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Sbix.Cli;

/// <summary>Loads the drawing library that the native executable carries, when a PNG or a PDF first needs it.</summary>
internal static unsafe partial class PackedSkia
{
    private static readonly Lazy<nint> Library = new(Load);

    [ModuleInitializer]
    internal static void Offer() =>
        NativeLibrary.SetDllImportResolver(typeof(SkiaSharp.SKObject).Assembly, (name, _, _) =>
            name == "libSkiaSharp" ? Library.Value : 0
        );

    /// <summary>
    /// The library is unpacked into a file in memory, so no folder need be writable, and nothing is left behind.
    /// </summary>
    private static nint Load()
    {
        int descriptor = CreateMemoryFile("libSkiaSharp", 0);
        if (descriptor < 0)
            throw new DllNotFoundException(Marshal.GetLastPInvokeErrorMessage());
        using var file = new FileStream(
            new SafeFileHandle(descriptor, ownsHandle: true),
            FileAccess.Write,
            bufferSize: 0
        );
        byte* start = Packed(out long length);
        using var unpacked = new GZipStream(new UnmanagedMemoryStream(start, length), CompressionMode.Decompress);
        try
        {
            unpacked.CopyTo(file);
        }
        catch (Exception error) when (Output.GuardedOutput.IsFailedWrite(error))
        {
            // A file in memory counts against the limit on file sizes too.
            throw new DllNotFoundException { Data = { ["limit"] = true } };
        }
        return NativeLibrary.Load(FormattableString.Invariant($"/proc/self/fd/{descriptor}"));
    }

    [LibraryImport("launcher", EntryPoint = "packed_skia")]
    private static partial byte* Packed(out long length);

    [LibraryImport(
        "libc",
        EntryPoint = "memfd_create",
        StringMarshalling = StringMarshalling.Utf8,
        SetLastError = true
    )]
    private static partial int CreateMemoryFile(string name, uint flags);
}
