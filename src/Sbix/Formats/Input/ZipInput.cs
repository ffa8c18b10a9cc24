using System.IO.Compression;
using System.IO.Hashing;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>A zip archive is either a workbook or a wrapper around one file.</summary>
internal static class ZipInput
{
    /// <summary>Archives are read from their end, so one that comes through a pipe has to be held.</summary>
    public static MemoryStream Load(Stream stream, string source, CancellationToken cancellation)
    {
        var whole = new MemoryStream();
        var block = new byte[1 << 20];
        for (int read; (read = stream.Read(block, 0, block.Length)) > 0; )
        {
            cancellation.ThrowIfCancellationRequested();
            if (whole.Length + read > Limits.WorkbookBytes)
                throw new InputException(
                    source,
                    Limits.Exceeded("the size of the archive in bytes", Limits.WorkbookBytes)
                );
            if (whole.Length + read > whole.Capacity)
                MemoryBudget.Require(2 * whole.Length, source, "holding the archive", "give it as a file");
            whole.Write(block, 0, read);
        }
        return whole;
    }

    /// <summary>The content of the archive's only file, or null if the archive is a workbook.</summary>
    public static Stream? OpenOnlyFile(Stream archive, string source, CancellationToken cancellation)
    {
        ZipArchiveEntry[] files;
        try
        {
            archive.Position = 0;
            files = [.. new ZipArchive(archive, ZipArchiveMode.Read, leaveOpen: true).Entries.Where(IsContent)];
        }
        catch (Exception error) when (Decompression.MeansDamage(error))
        {
            throw new InputException(
                source,
                "the workbook or zip archive is damaged or cut short; copy or save it again"
            );
        }

        if (Array.Exists(files, file => file.Name == "[Content_Types].xml"))
        {
            CheckWorkbook(files, source, cancellation);
            return null;
        }
        return files.Length == 1
            ? Open(files[0], source, "zip")
            : throw new InputException(
                source,
                $"is an archive of {files.Length} files; unpack it and name one, or save a spreadsheet as xlsx or CSV"
            );
    }

    private static bool IsContent(ZipArchiveEntry entry) =>
        entry.Name.Length > 0 && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal);

    private static Stream Open(ZipArchiveEntry entry, string source, string kind) =>
        Decompression.Single(source, kind, () => new CheckedEntry(entry));

    /// <summary>The library that reads workbooks checks no checksum, so each part is read once beforehand.</summary>
    private static void CheckWorkbook(ZipArchiveEntry[] parts, string source, CancellationToken cancellation)
    {
        if (parts.Sum(part => (double)part.Length) > Limits.WorkbookBytes)
        {
            throw new InputException(
                source,
                Limits.Exceeded("the unpacked size of the workbook in bytes", Limits.WorkbookBytes) + "; save it as CSV"
            );
        }
        foreach (ZipArchiveEntry part in parts)
        {
            using Stream content = Open(part, source, "workbook's");
            Decompression.ReadToEnd(content, cancellation);
        }
    }

    /// <summary>The content of an entry, which throws at its end unless it has the recorded checksum.</summary>
    private sealed class CheckedEntry(ZipArchiveEntry entry) : ForwardStream
    {
        private readonly Stream content = entry.Open();
        private readonly Crc32 checksum = new();

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = content.Read(buffer, offset, count);
            checksum.Append(buffer.AsSpan(offset, read));
            return read > 0 || checksum.GetCurrentHashAsUInt32() == entry.Crc32
                ? read
                : throw new InvalidDataException();
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                content.Dispose();
            base.Dispose(disposing);
        }
    }
}
