export const returnsArticle = `Returning an order

You can return an unused item within 30 days of delivery. Open Orders, select the item and print the return label.
Collection costs $4.50, and parcels may weigh up to 2,000 grams. Gift cards cannot be returned to the shop.
We do not give refunds for damaged packaging. Read more at https://shop.example/returns, write to help@shop.example
or call +1 (555) 010-2030.`;
