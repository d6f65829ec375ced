# Elixir's own reading and printing of text. The file holds byte strings, each after its 4-byte length.
#   evaluate FILE   replaces each text by its term, or by no bytes if Elixir refuses it
#   inspect FILE    replaces each term by what iex shows of it
[command, file] = System.argv()

convert = fn
  "evaluate", text ->
    {bytes, _warnings} =
      Code.with_diagnostics(fn ->
        try do
          text |> Code.eval_string() |> elem(0) |> :erlang.term_to_binary()
        rescue
          _ -> ""
        end
      end)

    bytes

  "inspect", bytes ->
    inspect(:erlang.binary_to_term(bytes), pretty: true, limit: :infinity, printable_limit: :infinity)
end

results = for <<size::32, item::binary-size(size) <- File.read!(file)>>, do: convert.(command, item)
File.write!(file, for(result <- results, do: [<<byte_size(result)::32>>, result]))
