import { connect } from 'bert-gateway';
import { bind, type Api, type Category, type Payment } from './api.js';

const lines: string[] = [];
console.log = (...values) => lines.push(values.map(show).join(' '));

function show(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value, (_, part) => spell(part)).replaceAll('"', '');
}

function spell(value: unknown) {
  if (value instanceof Map || value instanceof Uint8Array) {
    return [value.constructor.name, ...value];
  }
  return typeof value === 'bigint' ? `${value}n` : value;
}

function describe(payment: Payment): string {
  return payment.type === 'card' ? payment.lastDigits : payment.amountDue;
}

export async function doesNotCompile(api: Api) {
  // @ts-expect-error
  await api.Shop.placeOrder({ customerName: 1, lines: [] });
  // @ts-expect-error
  await api.Shop.placeOrder({ customer_name: 'Ada', lines: [] });
  // @ts-expect-error
  await api.Shop.cancelOrder(1);
  const order = await api.Shop.placeOrder({ customerName: 'Ada', lines: [] });
  // @ts-expect-error
  order.margin;
  // @ts-expect-error
  order.note.length;
  // @ts-expect-error
  order.status === 'LOST';
}

// The example of the manual.
await import('./example.js');

const gateway = await connect('/bert/ws');
const { Shop } = bind(gateway);
console.log(await Shop.placeOrder({ customerName: 'Zoë', lines: [{ sku: 'a7', unitPrice: 2 }], note: 'soon' }));
console.log(await Shop.reverse(Uint8Array.of(1, 2, 3)), await Shop.reverse(Uint8Array.of(255, 2)));
console.log(await Shop.stock([]), await Shop.stock([1n, 2n ** 63n - 1n]));
console.log(await Shop.totals(new Map([['PAID', 1.5]])));
console.log(describe(await Shop.pay({ type: 'card', lastDigits: '42' })));
console.log(describe(await Shop.pay({ type: 'invoice', amountDue: '19.90' })));
const tree: Category = { name: 'tea', children: [{ name: 'green', children: [] }] };
console.log(await Shop.file(tree));
console.log(await Shop.locate({ x: 1, y: 2 }), await Shop.locate({ x: 0, y: 0 }));
console.log(await Shop.placeOrder({ customerName: '', lines: [] }).catch((error) => error.code));
console.log((await gateway.call<string>('Bert', 'some_binary')).length);
document.querySelector('output')!.textContent = lines.join('\n');
