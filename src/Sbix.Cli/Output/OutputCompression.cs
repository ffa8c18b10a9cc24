using System.IO.Compression;
using System.Runtime.CompilerServices;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.ZStandard;
using SharpCompress.Compressors.ZStandard.Unsafe;

namespace Sbix.Cli.Output;

/// <summary>
/// Compresses a file as its name promises. Each library is loaded only when its method is first called.
/// </summary>
internal static class OutputCompression
{
    private static readonly string[] Unwritten =
    [
        ".7z",
        ".bgz",
        ".bgzf",
        ".br",
        ".lz",
        ".lz4",
        ".lzma",
        ".lzo",
        ".rar",
        ".tar",
        ".tgz",
    ];

    private delegate void Packer(Stream file, string innerName, Action<Stream> write);

    /// <summary>The path without the extension of a compression that can be written.</summary>
    public static string InnerName(string path) => PackerFor(path) is null ? path : Path.ChangeExtension(path, null);

    /// <summary>Refuses a name that promises a compression or an archive that cannot be written.</summary>
    public static void Check(string path)
    {
        string extension = Path.GetExtension(InnerName(path)).ToLowerInvariant();
        if (Array.IndexOf(Unwritten, extension) >= 0)
            throw new UsageException(
                $"cannot write '{path}' as {extension}; for compression, end the name in .gz, .zst, .xz, .bz2 or .zip"
            );
    }

    /// <summary>
    /// Does what <paramref name="write"/> does, through the compression that <paramref name="path"/> names, if any.
    /// </summary>
    public static Action<Stream> ForName(string path, Action<Stream> write) =>
        PackerFor(path) is { } pack ? file => pack(file, Path.GetFileNameWithoutExtension(path), write) : write;

    private static Packer? PackerFor(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".gz" => Gzip,
            ".zst" or ".zstd" => Zstd,
            ".xz" => Xz,
            ".bz2" => Bzip2,
            ".zip" => Zip,
            _ => null,
        };

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Gzip(Stream file, string innerName, Action<Stream> write)
    {
        using var packed = new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true);
        write(packed);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Zstd(Stream file, string innerName, Action<Stream> write)
    {
        using var packed = new CompressionStream(file);
        packed.SetParameter(ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
        write(packed);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Xz(Stream file, string innerName, Action<Stream> write)
    {
        var packed = new XzOutput(file);
        write(packed);
        packed.Finish();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Bzip2(Stream file, string innerName, Action<Stream> write)
    {
        // The library writes byte by byte.
        using var buffered = new BufferedStream(file, 1 << 16);
        using var packed = BZip2Stream.Create(
            buffered,
            SharpCompress.Compressors.CompressionMode.Compress,
            decompressConcatenated: false,
            leaveOpen: true
        );
        write(packed);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Zip(Stream file, string innerName, Action<Stream> write)
    {
        using var archive = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
        ZipArchiveEntry entry = archive.CreateEntry(innerName.Length > 0 ? innerName : "result");

        // The earliest date of the format, so that equal results are equal files.
        entry.LastWriteTime = new DateTimeOffset(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
        using Stream packed = entry.Open();
        write(packed);
    }
}
