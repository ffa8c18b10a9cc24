using System.IO.Compression;

namespace Sbix.Cli.Output;

/// <summary>Writes a file whole or not at all: to a temporary file beside it, which then takes its place.</summary>
internal static class OutputFile
{
    /// <summary>A name that ends in .gz is compressed. Devices and pipes cannot be replaced and are written directly.</summary>
    public static void Write(string path, Action<Stream> write, CancellationToken cancellation)
    {
        if (path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase))
            write = Compressed(write);
        RequireFileName(path);
        using (FileStream? special = Attempt(path, () => OpenIfSpecial(path)))
        {
            if (special is not null)
            {
                write(new GuardedOutput(special, path, cancellation));
                return;
            }
        }

        string target = Resolve(path), temporary = TemporaryBeside(target);
        try
        {
            using (FileStream stream = Attempt(path, () => CreateLike(target, temporary)))
                write(new GuardedOutput(stream, path, cancellation));
            cancellation.ThrowIfCancellationRequested();
            Attempt(path, () => Replace(target, temporary));
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    /// <summary>Throws now what <see cref="Write"/> would throw for a path that cannot be written. Changes nothing.</summary>
    public static void CheckWritable(string path)
    {
        RequireFileName(path);
        if (MayBeSpecial(path))
            return;
        string target = Resolve(path), temporary = TemporaryBeside(target);
        Attempt(path, () => CreateLike(target, temporary)).Dispose();
        File.Delete(temporary);
    }

    /// <summary>The full path of the file that <paramref name="path"/> leads to, with all symbolic links followed.</summary>
    public static string Resolve(string path)
    {
        var file = new FileInfo(path);
        string full = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        return Path.GetDirectoryName(full) is { } folder ? Path.Join(Resolve(folder), Path.GetFileName(full)) : full;
    }

    public static bool IsDevice(string path) => Path.GetFullPath(path) is var full
        && Array.Exists(["/dev/", "/proc/", @"\\.\"], folder => full.StartsWith(folder, StringComparison.Ordinal))
        && !full.StartsWith("/dev/shm/", StringComparison.Ordinal);

    private static void RequireFileName(string path)
    {
        if (Path.GetFileName(path).Length == 0 || Directory.Exists(path))
            throw new IOException($"cannot write '{path}': it is not the name of a file");
    }

    // A named pipe looks like an empty file until it is opened.
    private static bool MayBeSpecial(string path) =>
        IsDevice(path) || IsDevice(Resolve(path)) || new FileInfo(Resolve(path)) is { Exists: true, Length: 0 };

    private static FileStream? OpenIfSpecial(string path)
    {
        if (!MayBeSpecial(path))
            return null;
        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (!stream.CanSeek)
            return stream;
        if (IsDevice(path) || IsDevice(Resolve(path)))
        {
            stream.Seek(0, SeekOrigin.End);
            return stream;
        }
        stream.Dispose();
        return null;
    }

    private static string TemporaryBeside(string target) =>
        Path.Join(Path.GetDirectoryName(target), $".sbix-{Environment.ProcessId}-{Random.Shared.Next():x}.tmp");

    /// <summary>An existing target must allow writing, and passes its permissions on.</summary>
    private static FileStream CreateLike(string target, string temporary)
    {
        bool exists = File.Exists(target);
        if (exists)
            File.OpenHandle(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
        var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        if (exists && !OperatingSystem.IsWindows() && File.GetUnixFileMode(target) is var mode && mode != File.GetUnixFileMode(temporary))
            File.SetUnixFileMode(temporary, mode);
        return stream;
    }

    private static string Replace(string target, string temporary)
    {
        File.Move(temporary, target, overwrite: true);
        return target;
    }

    private static Action<Stream> Compressed(Action<Stream> write) => stream =>
    {
        using var gzip = new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true);
        write(gzip);
    };

    private static T Attempt<T>(string path, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw GuardedOutput.Failure(path, error);
        }
    }
}
