import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { sharedBrowser } from '../support/browser.js';
import { button, expectAccessibleOnPhone, field, fill, submit } from '../support/console.js';
import { mailsTo, PASSWORD, signUp } from '../support/customers.js';
import { eventually, startShop } from '../support/shop.js';
import { stockLevel } from '../support/shopper.js';

const { open, openConsole } = sharedBrowser();

const PRODUCTS = `Handle,Title,Published,Option1 Name,Option1 Value,Option2 Name,Option2 Value,Variant SKU,Variant Inventory Tracker,Variant Inventory Qty,Variant Price
boot,Trail boot,true,Color,Black,Size,6,BOOT-B6,shopify,4,80.00
boot,,,,Black,,7,BOOT-B7,shopify,9,80.00
sock,Wool sock,true,Title,Default Title,,,SOCK,shopify,20,10.00
`;
const EMAIL = 'zelda@example.com';

const goTo = (page, name) => page.getByRole('navigation').getByRole('link', { name, exact: true }).click();

async function downloaded(page, press) {
  const [download] = await Promise.all([page.waitForEvent('download'), press()]);
  return readFileSync(await download.path(), 'utf8');
}

async function setUp(shop, page) {
  await page.locator('input[type=file]').setInputFiles(shop.file('products.csv', PRODUCTS));
  await button(page, 'Apply').click();
  await page.getByRole('link', { name: 'Search it in the workbench' }).waitFor();

  await goTo(page, 'Shipping and tax');
  await button(page, 'New shipping method').click();
  await field(page, 'Name').fill('Post');
  await field(page, 'Price in USD').fill('5');
  await submit(page, 'Save');
  await goTo(page, 'Discount codes');
  await button(page, 'New code').click();
  await field(page, 'Code').fill('TEN');
  await field(page, 'Percent').fill('10');
  await submit(page, 'Save');
}

async function buy(shop) {
  await signUp(shop, { email: EMAIL, firstName: 'Zelda', lastName: 'Reed' });
  const page = await open(`${shop.url}/account`);
  await fill(page, { Email: EMAIL, Password: PASSWORD });
  await button(page, 'Sign in').click();
  await button(page, 'Sign out').waitFor();
  for (const id of ['boot', 'sock']) {
    await page.goto(`${shop.url}/products/${id}`);
    await button(page, 'Add to cart').click();
    await page.getByRole('link', { name: 'View your cart' }).click();
  }
  await fill(page, { 'Discount code': 'ten' });
  await button(page, 'Apply').click();
  await button(page, 'Remove the code TEN').waitFor();
  await page.getByRole('link', { name: 'Check out' }).click();
  await fill(page, { 'Street address': '1 Main St', City: 'Albany', 'Postal code': '12207' });
  await button(page, 'Continue to payment').click();
  await button(page, 'Pay $94.60').click();
  await page.getByText('Your payment is pending').waitFor();
}

test("a shop's week, from an empty store", { timeout: 600_000 }, async () => {
  const config = {
    shop: { name: 'Fell & Field', address: '1 High St\nKeswick' },
    taxes: { rates: [{ percent: 10 }] },
  };
  const shop = await startShop({ storefront: true, config });
  const page = await openConsole(shop, '/catalog');
  await setUp(shop, page);
  await buy(shop);

  await goTo(page, 'Orders');
  await page.getByRole('link', { name: '1001', exact: true }).click();
  await page.getByRole('row', { name: /Trail boot Color: Black · Size: 6 SKU BOOT-B6/ }).waitFor();
  await button(page, 'Record payment').click();
  await submit(page, 'Record payment');
  await button(page, 'Correct').click();
  await field(page.getByRole('group', { name: 'Ship to' }), 'Street').fill('2 Side St');
  await expectAccessibleOnPhone(page);
  await submit(page, 'Save');
  await goTo(page, 'Overview');
  await page.getByRole('region', { name: 'Low stock' }).getByText('3 free').waitFor();
  await page.getByRole('region', { name: 'Sales' }).getByText('$94.60').first().waitFor();
  await expectAccessibleOnPhone(page);
  await page
    .getByRole('region', { name: 'Orders to ship' })
    .getByRole('link', { name: 'Order 1001' })
    .click();

  await button(page, 'Ship').click();
  await field(page, 'Quantity of Wool sock').fill('0');
  await field(page, 'Tracking number').fill('FIRST1');
  await expectAccessibleOnPhone(page);
  await submit(page, 'Ship');
  await page.getByRole('link', { name: 'Packing slip of parcel 1' }).click();
  await page.getByText('FIRST1').first().waitFor();
  await page.getByText('Fell & Field').waitFor();
  await expectAccessibleOnPhone(page);
  await page.emulateMedia({ media: 'print' });
  const printed = await page.locator('body').innerText();
  expect(printed).toMatch(/2 Side St.*BOOT-B6/s);
  expect(printed).not.toMatch(/Wool sock|\$|Sign out|Back to/);
  await page.emulateMedia({ media: 'screen' });
  await page.getByRole('link', { name: 'Back to the order' }).click();
  await button(page, 'Ship').click();
  await field(page, 'Tracking number').fill('SECOND2');
  await submit(page, 'Ship');

  await eventually(() => expect(mailsTo(shop, EMAIL).join()).toContain('SECOND2'));
  const phone = await open(
    mailsTo(shop, EMAIL)
      .at(-1)
      .match(/http:\S+#key=[\w-]+/)[0],
  );
  await phone.getByText('Order 1001 is shipped').waitFor();
  expect(await phone.locator('main').innerText()).toMatch(/FIRST1.*SECOND2/s);

  await button(page, 'Take a return').click();
  await field(page, 'Quantity of Trail boot \\(Black, 6\\)').fill('1');
  await submit(page, 'Record return');
  await button(page, 'Refund').click();
  await field(page, 'Quantity of Trail boot \\(Black, 6\\)').fill('1');
  await expect.poll(() => field(page, 'Amount in USD').inputValue(), { timeout: 30_000 }).toBe('79.2');
  await expectAccessibleOnPhone(page);
  await submit(page, 'Refund');
  expect(await stockLevel(shop, 'boot')).toEqual({ onHand: 4, held: 0, free: 4 });
  await field(page, 'Note').fill('Zelda needs a 7.');
  await button(page, 'Add note').click();
  await page.getByText('Note added').waitFor();
  await expectAccessibleOnPhone(page);
  await page.getByRole('link', { name: 'Receipt' }).click();
  await page.getByText('Fell & Field').waitFor();
  await page.getByText('2 Side St').waitFor();
  await page.getByRole('row', { name: 'Tax at 10% on $86.00 $8.60' }).waitFor();
  await expectAccessibleOnPhone(page);

  async function exportRows() {
    await goTo(page, 'Orders');
    await button(page, 'Export').click();
    await field(page, 'From').fill('2020-01-01');
    const rows = parse(await downloaded(page, () => submit(page, 'Download CSV')), {
      columns: true,
      bom: true,
    });
    return rows.map(({ type, email, tax, gross }) => [type, email, tax, gross]);
  }
  expect(await exportRows()).toEqual([
    ['order', EMAIL, '8.60', '94.60'],
    ['refund', EMAIL, '-7.20', '-79.20'],
  ]);

  await goTo(page, 'Customers');
  await field(page, 'Search customers').fill('reed');
  await page.getByRole('link', { name: 'Zelda Reed' }).waitFor();
  await expectAccessibleOnPhone(page);
  await page.getByRole('link', { name: 'Zelda Reed' }).click();
  await button(page, 'Set group').click();
  await field(page, 'Group').fill('trade');
  await submit(page, 'Save');
  await page.getByRole('link', { name: '1001', exact: true }).waitFor();
  await expectAccessibleOnPhone(page);
  expect(JSON.parse(await downloaded(page, () => button(page, 'Export data').click()))).toMatchObject({
    account: { email: EMAIL, group: 'trade' },
    orders: [{ number: '1001' }],
  });
  await button(page, 'Erase').click();
  await page.getByRole('checkbox').check();
  await submit(page, 'Erase');
  await page.getByText('No accounts yet').waitFor();

  expect(await exportRows()).toEqual([
    ['order', '', '8.60', '94.60'],
    ['refund', '', '-7.20', '-79.20'],
  ]);
  expect(mailsTo(shop, EMAIL)).toEqual([]);
  await phone.reload();
  await phone.getByText('You have no such order').waitFor();
});
