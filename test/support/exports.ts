import { strToU8, zipSync } from 'fflate';

/** One shop as each system exports it: a jug on sale, a tee in two sizes, and a bowl that is hidden. */
export const EXPORTS = {
  Shopify: `\
Handle,Title,Status,Option1 Name,Option1 Value,Variant SKU,Variant Inventory Tracker,Variant Inventory Qty,Variant Inventory Policy,Variant Price,Variant Compare At Price,Cost per item
jug,Jug,active,Title,Default Title,JUG,shopify,3,deny,30.00,40.00,4.25
tee,Tee,active,Size,S,TEE-S,shopify,0,deny,20.00,,
tee,,,,L,TEE-L,shopify,5,continue,22.50,,
bowl,Bowl,draft,Title,Default Title,BOWL,shopify,1,deny,9.00,,
`,
  WooCommerce: `\
ID,Type,SKU,Name,Published,Visibility in catalog,In stock?,Stock,Backorders allowed?,Sale price,Regular price,Parent,Attribute 1 name,Attribute 1 value(s)
1,simple,JUG,Jug,1,visible,1,3,0,30.00,40.00,,,
2,variable,TEE,Tee,1,visible,1,,0,,,,Size,"S, L"
3,variation,TEE-S,Tee - S,1,visible,1,0,0,,20.00,id:2,Size,S
4,variation,TEE-L,Tee - L,1,visible,backorder,5,notify,,22.50,TEE,Size,L
5,simple,BOWL,Bowl,'-1,visible,1,1,0,,9.00,,,
`,
  Magento: `\
sku,store_view_code,attribute_set_code,product_type,categories,name,product_online,visibility,price,special_price,qty,is_in_stock,manage_stock,use_config_manage_stock,additional_attributes,configurable_variations
JUG,,Default,simple,"Default Category/Home,Default Category/Home/Jugs",Jug,1,"Catalog, Search",40.000000,30.000000,3.0000,1,0,1,"has_options=0,material=Clay|Salt,note=Tall, thin,cost=4.25",
TEE-S,,Default,simple,,Tee-S,1,Not Visible Individually,20.000000,,7.0000,0,1,1,size=S,
TEE-L,,Default,simple,,Tee-L,1,Not Visible Individually,22.500000,,0.0000,1,0,0,size=L,
TEE,,Default,configurable,,Tee,1,"Catalog, Search",,,0.0000,1,1,1,,"sku=TEE-S,size=S|sku=TEE-L,size=L"
BOWL,,Default,simple,,Bowl,2,"Catalog, Search",9.000000,,1.0000,1,1,1,,
`,
  BigCommerce: `\
Item,ID,Name,SKU,Options,Inventory Tracking,Current Stock,Price,Cost Price,Retail Price,Sale Price,Is Visible,Internal Image URL (Export)
Product,1,Jug,JUG,,product,3,40.00,4.25,0,30.00,TRUE,
Image,7,,,,,,,,,,,https://img.example/jug.jpg
Product,2,Tee,TEE,,variant,0,20.00,0,0,0,TRUE,
Variant,1,,TEE-S,Type=Rectangle|Name=Size|Value=SType=Swatch|Name=Color|Value=Red[#ff0000],,0,,,,,,
Variant,2,,TEE-L,Type=Rectangle|Name=Size|Value=LType=Swatch|Name=Color|Value=Red[#ff0000],,,22.50,,,,,
Product,3,Bowl,BOWL,,none,0,9.00,0,0,0,FALSE,
`,
  Squarespace: `\
Product ID [Non Editable],Variant ID [Non Editable],Product Page,Product URL,Title,SKU,Option Name 1,Option Value 1,Price,Sale Price,On Sale,Stock,Categories,Visible
p1,v1,shop,jug,Jug,JUG,,,40.00,30.00,Yes,3,/home/water-jugs,Yes
p2,v2,shop,tee,Tee,TEE-S,Size,S,20.00,0.00,No,0,,Yes
,v3,,,,TEE-L,Size,L,22.50,11.00,No,Unlimited,,
p3,v4,shop,bowl,Bowl,BOWL,,,9.00,0.00,No,1,,No
`,
  Wix: `\
handleId,fieldType,name,productImageUrl,collection,sku,price,surcharge,visible,discountMode,discountValue,inventory,cost,productOptionName1,productOptionDescription1
p1,Product,Jug,a~mv2.jpg;b~mv2.jpg,Home;Jugs,JUG,40.0,,true,PERCENT,25.0,3,4.25,,
p2,Product,Tee,,,,20.0,,true,AMOUNT,0.0,InStock,,Size,S;L
p2,Variant,,,,TEE-S,,,true,,,OutOfStock,,,S
p2,Variant,,,,TEE-L,,2.5,true,,,InStock,,,L
p3,Product,Bowl,,,BOWL,9.0,,false,AMOUNT,0.0,1,,,
`,
  'Meta catalog': `\
id,item_group_id,title,availability,price,sale_price,quantity_to_sell_on_facebook,size,status
JUG,,Jug,in stock,40.00 USD,30.00 USD,3,,active
TEE-S,TEE,Tee,in stock,20.00 USD,,0,S,active
TEE-L,TEE,Tee,available for order,22.50 USD,,,L,active
BOWL,,Bowl,in stock,9.00 USD,,1,,archived
`,
  'Plain table': `\
sku,parent_id,name,size,price,sale_price,qty,status,Wholesale price
JUG,0,Jug,,40.00,30.00,3,published,4.25
TEE-S,TEE,Tee,S,20.00,,outofstock,active,
TEE-L,TEE,Tee,L,22.50,,unlimited,active,
BOWL,0,Bowl,,9.00,,1,draft,
`,
  'JSON products': JSON.stringify([
    { objectID: 'jug', name: 'Jug', price: { value: 40 }, salePrice: 30, stock: 3, cost: 4.25 },
    {
      objectID: 'tee',
      name: 'Tee',
      variants: [
        { sku: 'TEE-S', size: 'S', price: { value: 20 }, stock: 0 },
        { sku: 'TEE-L', size: 'L', price: { value: 22.5 } },
      ],
    },
    { objectID: 'bowl', name: 'Bowl', price: { value: 9 }, published: false },
  ]),
  'Shopify products.json': JSON.stringify({
    products: [
      [
        'Jug',
        '2020-01-01',
        {
          option1: 'Default Title',
          price: '30.00',
          compare_at_price: '40.00',
          inventory_management: 'shopify',
          inventory_quantity: 3,
        },
      ],
      [
        'Tee',
        '2020-01-01',
        { option1: 'S', price: '20.00', available: false },
        { option1: 'L', price: '22.50', available: true },
      ],
      ['Bowl', null, { option1: 'Default Title', price: '9.00' }],
    ].map(([title, published_at, ...variants], id) => ({
      ...{ id, title, published_at, variants },
      handle: title.toLowerCase(),
      options: [{ name: variants.length > 1 ? 'Size' : 'Title' }],
    })),
  }),
};

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/**
 * An .xlsx file, from rows by the name of their sheet. A cell is text, a number, a boolean, or `{ xml }`.
 * Style 1 is a date, and style 2 the format 00000. `parts` replaces files of the archive.
 */
export function workbook(sheets, parts = {}) {
  const strings = [];
  function cellXml(cell, reference) {
    if (cell === '') return '';
    if (cell.xml) return `<c r="${reference}" ${cell.xml}</c>`;
    if (typeof cell === 'string') return `<c r="${reference}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
    return `<c r="${reference}" t="${typeof cell === 'boolean' ? 'b' : 'n'}"><v>${Number(cell)}</v></c>`;
  }
  const rowXml = (cells, row) =>
    `<row r="${row + 1}">${cells.map((cell, at) => cellXml(cell, `${String.fromCharCode(65 + at)}${row + 1}`)).join('')}</row>`;
  const names = Object.keys(sheets);
  const related = (id, type, target) =>
    `<Relationship Id="${id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}" Target="${target}"/>`;
  const files = {
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/sheet${at}.xml`,
        `<worksheet><sheetData>${sheets[name].map(rowXml).join('')}</sheetData></worksheet>`,
      ]),
    ),
    'xl/workbook.xml': `<workbook xmlns:r="r"><sheets>${names.map((name, at) => `<sheet name="${name}" r:id="r${at}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, at) => related(`r${at}`, 'worksheet', `worksheets/sheet${at}.xml`)).join('')}
      ${related('s', 'sharedStrings', '/xl/sharedStrings.xml')}${related('t', 'styles', 'styles.xml')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><r><t>${escaped(text)}</t></r><rPh><t>hint</t></rPh></si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts>
      <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
    ...parts,
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(xml)])));
}
