import prices from '../../../../examples/prices.csv?raw';

export const EXAMPLE_PRICES = new File([prices], 'prices.csv');
