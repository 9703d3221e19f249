<?xml version="1.0"?>
<invoice number='1'><planks>12</planks></invoice>
