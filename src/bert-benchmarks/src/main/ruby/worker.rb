# A worker that adds numbers. Requests come on descriptor 3, and answers go to descriptor 4.
require 'bert'

requests = IO.new(3, 'rb')
answers = IO.new(4, 'wb')
answers.sync = true
while (header = requests.read(4))
  _call, _module, _function, arguments = BERT.decode(requests.read(header.unpack1('N')))
  answer = BERT.encode(BERT::Tuple[:reply, arguments.sum])
  answers.write([answer.bytesize].pack('N') + answer.b)
end
