# Compares the term in a file with these values, then writes them over it.
require 'bert'

values = [255, -2**27 - 1, 2**2040, 1.5, -1e-300, :ok, 'é'.b, [], [1, 2], t[:a, t[]], nil, false,
          { a: { 'b' => true }, 1 => {} }, Time.at(1_255_295_581, 446_228), Time.at(-2, 500_000), /^c(a*)t$/ix]
read = BERT.decode(File.binread(ARGV[0]))
print(read == values ? 'same' : read.inspect)
File.binwrite(ARGV[0], BERT.encode(values))
