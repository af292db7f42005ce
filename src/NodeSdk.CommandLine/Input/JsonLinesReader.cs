using System.Runtime.CompilerServices;
using System.Text;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Input;

/// <summary>
/// Streams JSON Lines. Lines are split before they are decoded, so that one that is badly encoded or too long costs
/// only itself. Blank lines are passed over.
/// </summary>
/// <param name="source">The file.</param>
/// <param name="limits">Gives the size and depth allowed for a line.</param>
/// <param name="beforeWaiting">Called before each read, which may wait for whoever is writing to a pipe.</param>
internal sealed class JsonLinesReader(InputSource source, GraphLimits limits, Action beforeWaiting)
{
    private byte[] _buffer = new byte[64 * 1024];
    private int _start;
    private int _end;

    /// <summary>How many bytes from <see cref="_start"/> on are known to hold no line break.</summary>
    private int _searched;
    private bool _atEnd;
    private Encoding _encoding = TextEncodings.Utf8;
    private byte[] _lineFeed = [(byte)'\n'];
    private byte[] _carriageReturn = [(byte)'\r'];
    private bool _followsCarriageReturn;

    private int Unit => _lineFeed.Length;

    public async IAsyncEnumerable<RunInput> ReadAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await DetectEncodingAsync(cancellationToken).ConfigureAwait(false);
        for (long line = 1; !_atEnd || _start < _end; line++)
        {
            bool isTooLong = false;
            int length;
            while ((length = FindLineBreak()) < 0 && !_atEnd)
            {
                if (_searched > limits.MaxInputBytes)
                {
                    isTooLong = true;
                    Consume(_searched);
                }

                await FillAsync(cancellationToken).ConfigureAwait(false);
            }

            (int start, int size) = (_start, length < 0 ? _end - _start : length);
            Consume(length < 0 ? size : size + Unit);
            if (isTooLong || size > limits.MaxInputBytes)
            {
                yield return RunInput.Unreadable(limits.InputTooLarge(), source.Name, line);
            }
            else if (Parse(_buffer.AsSpan(start, size), line) is { } input)
            {
                yield return input;
            }
        }
    }

    private async Task DetectEncodingAsync(CancellationToken cancellationToken)
    {
        // A first line as short as "{}" must not wait for a fourth byte.
        while (_end < 4 && !_atEnd && _buffer.AsSpan(0, _end) is not [not 0, not 0, (byte)'\n'])
        {
            await FillAsync(cancellationToken).ConfigureAwait(false);
        }

        (_encoding, int mark) = TextEncodings.Detect(_buffer.AsSpan(0, _end));
        (_lineFeed, _carriageReturn) = (_encoding.GetBytes("\n"), _encoding.GetBytes("\r"));
        Consume(mark);
    }

    /// <summary>The length of the next line, or -1 if its end has not been read yet. LF, CRLF and CR all end one.</summary>
    private int FindLineBreak()
    {
        if (_followsCarriageReturn && _end - _start >= Unit)
        {
            _followsCarriageReturn = false;
            Consume(_buffer.AsSpan(_start).StartsWith(_lineFeed) ? Unit : 0);
        }

        ReadOnlySpan<byte> text = _buffer.AsSpan(_start, (_end - _start) / Unit * Unit);
        while (text[_searched..].IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int found)
        {
            int unitStart = (_searched + found) / Unit * Unit;
            _followsCarriageReturn = text[unitStart..].StartsWith(_carriageReturn);
            if (_followsCarriageReturn || text[unitStart..].StartsWith(_lineFeed))
            {
                return unitStart;
            }

            _searched = unitStart + Unit;
        }

        _searched = text.Length;
        return -1;
    }

    private RunInput? Parse(ReadOnlySpan<byte> bytes, long line)
    {
        try
        {
            bytes = _encoding == TextEncodings.Utf8 ? bytes : Encoding.Convert(_encoding, TextEncodings.Utf8, bytes.ToArray());
        }
        catch (DecoderFallbackException)
        {
            return RunInput.Unreadable(TextEncodings.NotValid(_encoding), source.Name, line);
        }

        return bytes.ContainsAnyExcept(" \t"u8) ? RunInput.Parse(bytes, source.Name, line, limits) : null;
    }

    private void Consume(int count)
    {
        (_start, _searched) = (_start + count, 0);
        source.BytesDone += count;
    }

    private async Task FillAsync(CancellationToken cancellationToken)
    {
        if (_end == _buffer.Length)
        {
            int kept = _end - _start;
            byte[] target = kept > _buffer.Length / 2 ? new byte[Math.Min(_buffer.Length * 2L, Array.MaxLength)] : _buffer;
            _buffer.AsSpan(_start, kept).CopyTo(target);
            (_buffer, _start, _end) = (target, 0, kept);
        }

        beforeWaiting();
        int read = await source.ReadAsync(_buffer.AsMemory(_end), cancellationToken).ConfigureAwait(false);
        (_end, _atEnd) = (_end + read, read == 0);
    }
}
